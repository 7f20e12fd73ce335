/**
 * JSON, CSV, languages, the log, and the rules for users' names. This package uses no other part of
 * the server.
 */
@NullMarked
package io.github.modsys.server.text;

import org.jspecify.annotations.NullMarked;
