"""What `eqaudit derive` prints: the quantities of one model, each derived, checked and named."""
