"""Statistical tools that rest on no paper's model: the no-change fan and the exuberance test."""
