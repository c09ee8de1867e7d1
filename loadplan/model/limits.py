"""The most that loadplan accepts."""

MAX_BOXES = 500_000
MAX_ITEM_LINES = 10_000
MAX_GROUPS = 2 * MAX_ITEM_LINES  # Rules may also name groups that no line is in.
MAX_SPLIT_LINES = 200_000  # of all the shipments in one file
MAX_MASTER_ARTICLES = 200_000
MAX_CONTAINER_TYPES = 1_000
MAX_PALLET_KINDS = 20
MAX_OBSTACLES = 100  # in one container
MAX_CONTOUR_CORNERS = 32
MAX_FAULTS = 1000  # that one refusal lists
MAX_BODY_BYTES = 20 * 1024 * 1024
# A longer request is written in brief. The rest is for spaces and fields that a sender may add.
MAX_FULL_REQUEST_BYTES = MAX_BODY_BYTES * 3 // 4
MAX_UNPACKED_BYTES = 128 * 1024 * 1024  # of a workbook
MAX_CHECK_BYTES = 100 * 1024 * 1024
MAX_TIME_LIMIT = 3600
MAX_PARALLELISM = 64

# With four decimals this is twelve digits, which a JSON number holds exactly.
MAX_SIZE = 100_000_000
MAX_AMOUNT = 1_000_000_000_000

MAX_ID_LENGTH = 200
MAX_TEXT_LENGTH = 2_000
