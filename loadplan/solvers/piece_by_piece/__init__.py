"""Ruin and recreate over single boxes, with every rule of stacking applied exactly.

Some boxes wait outside the containers, and are traded against those inside until none waits.
"""
