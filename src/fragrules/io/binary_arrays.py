"""Decodes the base64 arrays of mzML and mzXML."""

import sys
import zlib
from typing import Any, NamedTuple

import numpy as np
import pybase64
from numpy.typing import NDArray

LARGEST_ARRAY = 2 << 30
"""In bytes. A few compressed ones may unpack to any size."""


class Encoding(NamedTuple):
    dtype: str = ""
    compression: str = ""
    """zlib or zstd."""
    transform: str = ""
    """Applied before the compression: shuffled, dictionary, or Numpress's linear, pic or slof."""


def _from_base64(text: Any) -> bytes:
    try:
        return pybase64.b64decode(text, validate=True)
    except ValueError:
        bare = b"".join(bytes(text).split()).rstrip(b"=")  # some writers wrap lines or do not pad
        return pybase64.b64decode(bare + b"=" * (-len(bare) % 4), validate=True)


def _decompressed(data: bytes, compression: str) -> bytes:
    stream: Any
    failure: type[Exception]
    if compression == "zlib":
        stream, failure = zlib.decompressobj(), zlib.error
    else:
        if sys.version_info >= (3, 14):
            from compression import zstd
        else:
            from backports import zstd
        stream, failure = zstd.ZstdDecompressor(), zstd.ZstdError
    try:
        unpacked: bytes = stream.decompress(data, LARGEST_ARRAY)
    except failure as error:
        raise ValueError(error) from None
    if not stream.eof:
        raise ValueError("the compressed data do not end")
    return unpacked


def _unshuffled(data: bytes, dtype: str) -> NDArray[Any]:
    """All first bytes are stored together, then all second ones, and so on."""
    planes = np.frombuffer(data, np.uint8).reshape(np.dtype(dtype).itemsize, -1)
    return np.frombuffer(planes.T.tobytes(), dtype)


def _from_dictionary(data: bytes, dtype: str) -> NDArray[Any]:
    """Two counts, the distinct values, and each point's place among them, both shuffled."""
    places_start, count = np.frombuffer(data, "<u8", 2).tolist()
    width = next(size for size in (1, 2, 4, 8) if count <= 256**size or size == 8)
    values = _unshuffled(data[16:places_start], dtype)
    places = _unshuffled(data[places_start:], f"<u{width}")
    if len(values) != count or places.max(initial=0) >= max(count, 1):
        raise ValueError("the dictionary does not fit its points")
    return values.take(places)


def _from_numpress(data: bytes, method: str) -> NDArray[Any]:
    import pyopenms

    config, values = pyopenms.NumpressConfig(), list[float]()
    config.setCompression(method)
    try:
        pyopenms.MSNumpressCoder().decodeNP(pybase64.b64encode(data), values, False, config)
    except RuntimeError as error:
        raise ValueError(error) from None
    return np.array(values)


def decode_array(text: Any, encoding: Encoding) -> NDArray[Any]:
    """`text` is bytes or a view of them. Raises ValueError for damaged data."""
    data = _from_base64(text)
    if data and encoding.compression:
        data = _decompressed(data, encoding.compression)
    if not data:
        return np.empty(0)
    if not encoding.transform:
        return np.frombuffer(data, encoding.dtype)
    if encoding.transform == "shuffled":
        return _unshuffled(data, encoding.dtype)
    if encoding.transform == "dictionary":
        return _from_dictionary(data, encoding.dtype)
    return _from_numpress(data, encoding.transform)
