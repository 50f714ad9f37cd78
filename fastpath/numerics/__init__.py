"""Arithmetic that knows no antenna: contours, panels, Bessel functions, linear algebra and the second rule."""
