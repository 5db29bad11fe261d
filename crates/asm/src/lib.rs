//! An SM83 assembler and disassembler.
