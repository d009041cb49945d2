from app.solve.run import merge

__all__ = ["merge"]
