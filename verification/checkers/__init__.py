"""Check 1: certificate checkers that stand alone.

They read the instance and the result for themselves, run no optimisation, and import only the standard library
and each other. The imports are relative because ``proof.pyz`` carries this folder as it is. ``problems.py`` says
which file checks which problem.
"""
