"""Facts at hand, small inferences, signs, and the writing of a finished proof."""
