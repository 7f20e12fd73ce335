package io.github.modsys.c113;

import io.github.modsys.Register;
import io.github.modsys.WritableRegister;

/** The C113's memory, as section 1.1 of its manual lists it. */
public final class C113Registers {
  /** The relay. */
  public static final Register<C113, Boolean> RELAY = Register.bit("relay", 0x0D2, 0);

  /** The inhibit input ({@code INCAP}). */
  public static final Register<C113, Boolean> INHIBIT = Register.bit("inhibit", 0x0D2, 4);

  /** Input B. */
  public static final Register<C113, Boolean> INPUT_B = Register.bit("inputB", 0x0D2, 5);

  /** Input A. */
  public static final Register<C113, Boolean> INPUT_A = Register.bit("inputA", 0x0D2, 6);

  /** The RESET input. */
  public static final Register<C113, Boolean> RESET_INPUT = Register.bit("resetInput", 0x0D2, 7);

  /** The measured value, in the display's digits. The manual mentions no sign. */
  public static final Register<C113, Integer> VALUE = Register.uint24("value", 0x148);

  /** The preset. */
  public static final WritableRegister<C113, Integer> PRESET =
      WritableRegister.uint24("preset", 0x150, 0, 999_999);

  private C113Registers() {}
}
