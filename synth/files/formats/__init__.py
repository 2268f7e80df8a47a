"""Readers for files that hold named variables: source code, JSON, XML, NumPy and MATLAB."""
