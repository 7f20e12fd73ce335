/**
 * Opening a bus, talking to the devices on it, and polling them. Start with {@link
 * io.github.modsys.Bus}, and give it to a driver such as {@code P211}.
 *
 * <dl>
 *   <dt>Open a line
 *   <dd>{@link io.github.modsys.Bus}, {@link io.github.modsys.PortName}, {@link
 *       io.github.modsys.PortInfo}, {@link io.github.modsys.LineFormat}, {@link
 *       io.github.modsys.DirectionControl}
 *   <dt>Read and write any device by the names of its points
 *   <dd>{@link io.github.modsys.Device}, {@link io.github.modsys.Point}, {@link
 *       io.github.modsys.Reading}, {@link io.github.modsys.Interval}, {@link
 *       io.github.modsys.Warning}, {@link io.github.modsys.Receipt}
 *   <dt>Poll devices, and hear of changes
 *   <dd>{@link io.github.modsys.Poller}, {@link io.github.modsys.PollListener}, {@link
 *       io.github.modsys.PollHandle}, {@link io.github.modsys.Pollable}, {@link
 *       io.github.modsys.Changes}, {@link io.github.modsys.ChangeListener}, {@link
 *       io.github.modsys.Change}
 *   <dt>Count pieces and metres
 *   <dd>{@link io.github.modsys.production}. It replaces {@code ProductionTotal}.
 *   <dt>Handle failures
 *   <dd>{@link io.github.modsys.ModSysException} and its subclasses. Only after an {@link
 *       io.github.modsys.OutcomeUnknownException} may the device have changed unseen.
 *   <dt>Find out what is on a line
 *   <dd>{@link io.github.modsys.Scan}, {@link io.github.modsys.Identity}, {@link
 *       io.github.modsys.Traffic}, {@link io.github.modsys.Exchange}, {@link
 *       io.github.modsys.FrameListener}, {@link io.github.modsys.Frame}, {@link
 *       io.github.modsys.Statistics}, {@link io.github.modsys.check}
 *   <dt>Use a ModSystems device by the addresses of its memory
 *   <dd>{@link io.github.modsys.ModSystemsDevice}, {@link io.github.modsys.Register}, {@link
 *       io.github.modsys.WritableRegister}, {@link io.github.modsys.RegisterValues}, {@link
 *       io.github.modsys.ResetResult}
 *   <dt>Add a driver, or another way to reach a line
 *   <dd>{@link io.github.modsys.spi}, {@link io.github.modsys.Link}
 * </dl>
 */
@NullMarked
package io.github.modsys;

import org.jspecify.annotations.NullMarked;
