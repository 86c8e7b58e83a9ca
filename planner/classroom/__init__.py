"""Teaching: exercises, grading, and the voice experiment."""
