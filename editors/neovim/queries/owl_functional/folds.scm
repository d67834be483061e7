(call) @fold
