package io.github.modsys.toml.model;

import io.github.modsys.WritableRegister;

/** The types that a declared number can have. */
enum ValueType {
  UINT8,
  UINT16,
  INT16,
  UINT24,
  INT24,
  UINT32,
  INT32;

  /** Returns a register that takes every value of the type. Its point has the narrower range. */
  WritableRegister<?, ? extends Number> register(String name, int address) {
    return switch (this) {
      case UINT8 -> WritableRegister.uint8(name, address, 0, 0xFF);
      case UINT16 -> WritableRegister.uint16(name, address, 0, 0xFFFF);
      case INT16 -> WritableRegister.int16(name, address, Short.MIN_VALUE, Short.MAX_VALUE);
      case UINT24 -> WritableRegister.uint24(name, address, 0, 0xFF_FFFF);
      case INT24 -> WritableRegister.int24(name, address, -0x80_0000, 0x7F_FFFF);
      case UINT32 -> WritableRegister.uint32(name, address, 0, 0xFFFF_FFFFL);
      case INT32 -> WritableRegister.int32(name, address, Integer.MIN_VALUE, Integer.MAX_VALUE);
    };
  }
}
