"""Writes the files in this folder, which stand for those of writers other than Spark. Run it here, with pyarrow 18 or later."""
import datetime as dt
import uuid
from decimal import Decimal

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from pyarrow import orc

KEY = uuid.UUID("f47ac10b-58cc-4372-a567-0e02b2c3d479").bytes
NANOS = [1706745599999999999, -1, None]
ADDRESS = pa.array([{"city": "Gent", "geo": {"zone": 7}}, {"city": None, "geo": None}, None])
COMMON = {
    "n": pa.array([1, 2, 3]),
    "local": pa.array(NANOS, pa.timestamp("ns")),
    "instant": pa.array(NANOS, pa.timestamp("ns", "Asia/Tokyo")),
    "millis": pa.array([1500, -1500, None], pa.timestamp("ms")),
    "id": pa.array([KEY, bytes(16), None], pa.uuid()),
    "half": pa.array(np.array([1.5, -2**-24, 0], np.float16), mask=np.array([False, False, True])),
    "u8": pa.array([255, 0, None], pa.uint8()),
    "u32": pa.array([2**32 - 1, 0, None], pa.uint32()),
    "u64": pa.array([2**64 - 1, 0, None], pa.uint64()),
    "wide": pa.array([Decimal("1.50"), Decimal("-0.01"), None], pa.decimal256(30, 2)),
    "day": pa.array([dt.date(1500, 3, 1), dt.date(1969, 12, 31), None], pa.date64()),
    "large": pa.array(["é", "", None], pa.large_string()),
    "json": pa.array(["{}", "1", None], pa.json_()),
    "nothing": pa.nulls(3),
    "address": ADDRESS,
    "hour": pa.array([1, 2, None], pa.time64("us")),
    "huge": pa.array([1, 2, None], pa.decimal256(50, 0)),
}
pq.write_table(pa.table(COMMON), "types.parquet", store_schema=False, row_group_size=2)


def arrow(name, batches, **options):
    new = pa.ipc.new_stream if name.endswith("s") else pa.ipc.new_file
    with new(name, batches[0].schema, options=pa.ipc.IpcWriteOptions(**options)) as writer:
        for batch in batches:
            writer.write(batch)


arrow("types.arrow", [pa.table(COMMON)])
arrow("layouts.arrow", [pa.table({
    "view": pa.array(["a text of more than twelve bytes", "b", None], pa.string_view()),
    "runs": pa.RunEndEncodedArray.from_arrays([2, 3], ["x", None]),
    "hundreds": pa.array([Decimal(1200), Decimal(-100), None], pa.decimal128(3, -2)),
    "masked": pa.StructArray.from_arrays(
        [pa.array(["p", "q", "p"]).dictionary_encode()], ["tag"], mask=pa.array([False, True, False])),
})])


def cities(*batches):
    return [pa.record_batch({"city": pa.DictionaryArray.from_arrays(pa.array(places, pa.uint8()), names)})
            for places, names in batches]


GROWING = [([0, 1], ["a", "b"]), ([2, None], ["a", "b", "c"]), ([3, 0], ["a", "b", "c", "d"])]
arrow("grown.arrow", cities(*GROWING), emit_dictionary_deltas=True)
arrow("replaced.arrows", cities(*GROWING, ([1, 0], ["x", "y"]), ([2], ["x", "y", "z"])), emit_dictionary_deltas=True)

SPLIT = pa.table({
    "f": pa.array([1.5, None, -2], pa.float32()),
    "d": [0.1, None, -2.0],
    "i8": pa.array([-128, None, 1], pa.int8()),
    "u32": pa.array([2**32 - 1, None, 1], pa.uint32()),
    "l": [2**40, None, -1],
    "u64": pa.array([2**64 - 1, None, 1], pa.uint64()),
    "price": pa.array([Decimal("-19.99"), None, Decimal("0.01")], pa.decimal128(9, 2)),
    "day": [dt.date(2024, 2, 29), None, dt.date(1969, 12, 31)],
    "millis": pa.array([1500, None, -1500], pa.timestamp("ms", "UTC")),
    "id": pa.array([KEY, None, bytes(16)], pa.uuid()),
    "line": [{"amount": 2.5}, None, {"amount": None}],
})
pq.write_table(SPLIT, "split.parquet", store_schema=False, use_dictionary=False, column_encoding="BYTE_STREAM_SPLIT")

TIMES = [dt.datetime(2024, 3, 10, 2, 30), dt.datetime(1960, 1, 1, 23, 59, 58, 250000), None]  # noqa: DTZ001 (they are wall clocks)
CLOCKS = {
    "n": [1, 2, 3],
    "local": pa.array(TIMES, pa.timestamp("us")),
    "day": [dt.date(1582, 10, 10), dt.date(1, 1, 1), None],
    "price": pa.array([Decimal("10.00"), Decimal("-0.50"), None], pa.decimal128(9, 2)),
    "paid": [True, False, None],
    "address": ADDRESS,
}
orc.write_table(pa.table(CLOCKS), "local.orc")
orc.write_table(pa.table(CLOCKS | {"instant": pa.array(TIMES, pa.timestamp("us", "UTC"))}), "zoned.orc")

ROWS = np.arange(6000)
pq.write_table(pa.table({
    "dice": pa.array(ROWS % 100, pa.int32()),
    "at": pa.array((ROWS % 50 - 25) * 86_400_000_000_001, pa.timestamp("ns"), mask=ROWS % 9 == 0),
    "line": [None if n % 7 == 0 else {"row": int(n) // 8, "item": None if n % 5 == 0 else {"name": f"i{n % 3}"}} for n in ROWS],
}), "many.parquet", store_schema=False, row_group_size=2500, compression="zstd")
