"""One log line for each event, as JSON unless a person is watching, with secrets blanked out."""

import logging
import sys
from typing import Any

import structlog

from app.settings import Settings

log: structlog.stdlib.BoundLogger = structlog.get_logger("cutmerge")


def _redactor(secrets: list[str]) -> structlog.typing.Processor:
    def redact(_logger: Any, _method: str, event: structlog.typing.EventDict) -> structlog.typing.EventDict:
        for field, value in event.items():
            if isinstance(value, str):
                for secret in secrets:
                    event[field] = value = value.replace(secret, "***")
        return event

    return redact


def configure_logging(settings: Settings) -> None:
    for_people = settings.log_format == "console" or (settings.log_format == "auto" and sys.stderr.isatty())
    renderer = (
        structlog.dev.ConsoleRenderer(repr_native_str=True)
        if for_people
        else structlog.processors.JSONRenderer()
    )
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(
        structlog.stdlib.ProcessorFormatter(
            processors=[
                structlog.stdlib.ProcessorFormatter.remove_processors_meta,
                structlog.processors.format_exc_info,
                _redactor(settings.secrets()),
                structlog.stdlib.add_log_level,
                structlog.processors.TimeStamper(fmt="iso"),
                renderer,
            ]
        )
    )
    # Libraries stay at WARNING: httpx, for one, would log callback URLs, which may hold tokens.
    logging.basicConfig(handlers=[handler], level=logging.WARNING, force=True)
    logging.getLogger("cutmerge").setLevel(settings.log_level.upper())
    structlog.configure(
        processors=[structlog.stdlib.filter_by_level, structlog.stdlib.ProcessorFormatter.wrap_for_formatter],
        logger_factory=structlog.stdlib.LoggerFactory(),
        wrapper_class=structlog.stdlib.BoundLogger,
    )
