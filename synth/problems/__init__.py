"""A problem is an array, a control and a goal. It turns a population in the unit cube into costs."""
