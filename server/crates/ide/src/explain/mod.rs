//! Why a triple holds, step by step.
