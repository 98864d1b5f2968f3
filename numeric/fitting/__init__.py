"""Fitting a model to data: maximum likelihood, and posterior expectations exactly or by approximation.

`space` gives each parameter a coordinate on the whole real line. The log-likelihood, the log prior and the log of
whatever is to be averaged are `terms` in those coordinates, and a `surface` is a sum of terms on one sample or on a
batch of samples. `newton` climbs surfaces, `grid` integrates them, and the estimators are built on those two.
"""
