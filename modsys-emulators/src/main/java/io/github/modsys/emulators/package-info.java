/**
 * Emulated devices, and the bench that gives them a clock and a serial line. With them you can test
 * an application without hardware. Start with {@link Bench}.
 *
 * <pre>{@code
 * Bench bench = new Bench();
 * P211Emulator fake = new P211Emulator(240);
 * Bus bus = Bus.over(bench.line(fake));
 * fake.inputA().pulse(5_000, 1_000.0);
 * bench.advance(Duration.ofSeconds(5));
 * }</pre>
 *
 * <h2>Time and the line</h2>
 *
 * <ul>
 *   <li>{@link Bench} is the clock, in virtual or real time.
 *   <li>{@link VirtualLine} takes the place of the serial port. Its {@link Transcript} lists what
 *       was sent.
 *   <li>{@link Fault} describes what goes wrong on a line. {@link Injection} counts and ends a
 *       fault.
 *   <li>{@link OtherMaster} is a PLC on the same line. {@link Gateway} is a Modbus TCP gateway in
 *       front of it.
 *   <li>{@link ServedLine} is a line that other programs can open.
 * </ul>
 *
 * <h2>Devices</h2>
 *
 * <ul>
 *   <li>{@link P211Emulator} is the P211 counter. {@link P211Config} and {@link P211Parameter}
 *       configure it, and {@link P211Panel} and {@link P211Key} operate it.
 *   <li>{@link C113Emulator} is the C113 tachometer.
 *   <li>{@link Ce2ar00Emulator} is the CE2AR00 metre counter.
 *   <li>{@link Card24edEmulator} is the 24ED input card.
 * </ul>
 *
 * <h2>The machine around the devices</h2>
 *
 * <ul>
 *   <li>{@link Input} takes levels and pulses. A {@link Signal}, such as a relay, can drive it.
 *   <li>{@link Encoder} gives pulses in quadrature.
 *   <li>{@link CuttingMachine} has a feed, a measuring wheel and a knife.
 *   <li>{@link K10} has a PLC's timers and counters: {@link K10Block}, {@link K10UpDownCounter} and
 *       {@link K10HighSpeedCounter}.
 * </ul>
 *
 * <h2>Your own emulator</h2>
 *
 * <p>Extend {@link ModSystemsEmulator} for the ModSystems protocol, {@link Emulator} for any other
 * protocol, or {@link Part} for something with no serial port. The classes whose names end in
 * {@code Provider} create the built-in emulators from text. Use them through {@link
 * io.github.modsys.emulators.spi.EmulatorProvider#emulator}.
 */
@NullMarked
package io.github.modsys.emulators;

import org.jspecify.annotations.NullMarked;
