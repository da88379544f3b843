"""Workings for hatch covers that share no code with the product. Units are N and mm."""

import math

E, YIELD = 206_000, 355


def section(parts):
    """The neutral axis and the inertia of rectangles, each given as breadth, height and the level of its middle."""
    axis = sum(b * h * z for b, h, z in parts) / sum(b * h for b, h, _ in parts)
    return axis, sum(b * h * ((z - axis) ** 2 + h * h / 12) for b, h, z in parts)


def outstand(a, b, t, sigma, tau):
    """η of a plate with one long edge free, by method B (UR S35 Sec 5, Table 3, cases 3 and 18)."""
    euler, square = math.pi**2 * E / 10.92 * (t / b) ** 2, (b / a) ** 2
    C_x = min(1, 1 / (YIELD / ((0.425 + square) * euler) + 0.51))
    C_tau = min(1, 0.84 * math.sqrt(3**0.5 * (0.6 + 4 * square) * euler / YIELD))
    power = 2 / (b / t * math.sqrt(YIELD / E)) ** 0.25
    return ((sigma / C_x) ** power + (3**0.5 * tau / C_tau) ** power) ** (1 / power) / YIELD
