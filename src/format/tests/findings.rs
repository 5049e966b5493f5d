//! Inputs that fuzzing found fault with.
