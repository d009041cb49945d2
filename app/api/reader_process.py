"""A process that reads large bodies."""

import gc

from app.api.subprocess_loop import answer_until_closed
from app.api.uploads import Envelope, Uploads
from app.settings import Settings
from app.store import Store


def _read(store: Store, settings: Settings, question: bytes, body: bytes) -> bytes:
    envelope = Envelope.model_validate_json(question)
    return Uploads(store.seen_by(envelope.owner), settings, in_reader=True).handle(envelope, body).encode()


if __name__ == "__main__":
    gc.disable()  # it would walk a large pool again and again while that is built, so it runs in between
    answer_until_closed(_read)
