from verify.search.local.sampler import decided

__all__ = ["decided"]
