"""Seeded scripts whose answers must stay those of the last release."""
