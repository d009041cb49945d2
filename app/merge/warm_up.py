"""The released name of `app.solve.warm_up`. Also runs as `python -m`."""

from app.solve.warm_up import warm_up

__all__ = ["warm_up"]

if __name__ == "__main__":
    warm_up()
