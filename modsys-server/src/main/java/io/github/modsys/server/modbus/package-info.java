/** The Modbus TCP server, which gives a SCADA the values of the last poll as plain integers. */
@NullMarked
package io.github.modsys.server.modbus;

import org.jspecify.annotations.NullMarked;
