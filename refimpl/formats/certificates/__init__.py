"""Certificates, to JSON and back."""
