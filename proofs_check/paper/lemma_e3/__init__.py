"""Lemma E.3: a statistic that orders the likelihood ratios ranks best."""
