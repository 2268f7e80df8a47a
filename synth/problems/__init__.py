"""What is to be solved: an array, a control and a goal's terms, which together turn genes into costs."""
