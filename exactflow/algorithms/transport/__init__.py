"""Transportation. Each `solve` takes a balanced network whose lower bounds are 0."""
