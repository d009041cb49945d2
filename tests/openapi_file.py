"""`make openapi` runs this to write openapi.yaml."""

import json

import yaml

from app.api.application import create_app
from app.settings import Settings
from tests.support import ROOT

FILE = ROOT / "openapi.yaml"


def document():
    return json.loads(json.dumps(create_app(Settings()).openapi()))


if __name__ == "__main__":
    FILE.write_text(yaml.safe_dump(document(), sort_keys=False, allow_unicode=True, width=110))
