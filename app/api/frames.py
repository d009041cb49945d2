"""What the API and its subprocesses say to each other, in frames that begin with their length.

The API sends the settings once, and then a question and a body for each task. The reply is any number of
`CHUNK` frames, and then an `ANSWER` or a `PROBLEM`.
"""

import struct

LENGTH = struct.Struct("!Q")
CHUNK, ANSWER, PROBLEM = b"C", b"A", b"P"
OUT_OF_MEMORY = 3  # an exit code
