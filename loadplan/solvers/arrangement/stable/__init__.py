"""The `stable` arrangement: a search for the layout that is safest and easiest to build.

A recipe lists lots: so many boxes of one line, and how to stack them. `stowing` follows a recipe,
`difficulty` judges the layout, and `annealing` keeps changing the recipe.
"""
