"""Lotka from Python."""
