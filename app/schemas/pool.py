"""A pool and its parts, with `Order`, which is not public."""

from cutmerge_client.schemas.pool import Element, Order, Pattern, PatternBatch, Pool, Stock, StoredPool
from cutmerge_client.schemas.receipt import PoolReceipt

__all__ = ["Element", "Order", "Pattern", "PatternBatch", "Pool", "PoolReceipt", "Stock", "StoredPool"]
