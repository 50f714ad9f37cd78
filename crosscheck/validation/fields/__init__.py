"""What is judged besides the admittance: currents, patterns and efficiency, and the width of a source that has none."""
