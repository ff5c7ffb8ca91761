from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Answer(_message.Message):
    __slots__ = ["gains", "unsupported", "values"]
    GAINS_FIELD_NUMBER: _ClassVar[int]
    UNSUPPORTED_FIELD_NUMBER: _ClassVar[int]
    VALUES_FIELD_NUMBER: _ClassVar[int]
    gains: bytes
    unsupported: bool
    values: bytes
    def __init__(self, values: _Optional[bytes] = ..., gains: _Optional[bytes] = ..., unsupported: bool = ...) -> None: ...

class Answers(_message.Message):
    __slots__ = ["answers"]
    ANSWERS_FIELD_NUMBER: _ClassVar[int]
    answers: _containers.RepeatedCompositeFieldContainer[Answer]
    def __init__(self, answers: _Optional[_Iterable[_Union[Answer, _Mapping]]] = ...) -> None: ...

class Cancel(_message.Message):
    __slots__ = []
    def __init__(self) -> None: ...

class Constraint(_message.Message):
    __slots__ = ["equality", "player"]
    EQUALITY_FIELD_NUMBER: _ClassVar[int]
    PLAYER_FIELD_NUMBER: _ClassVar[int]
    equality: bool
    player: int
    def __init__(self, equality: bool = ..., player: _Optional[int] = ...) -> None: ...

class DescribeRequest(_message.Message):
    __slots__ = []
    def __init__(self) -> None: ...

class Description(_message.Message):
    __slots__ = ["handles", "name", "options", "summary", "target", "version"]
    class Target(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
        __slots__ = []
    HANDLES_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    SUMMARY_FIELD_NUMBER: _ClassVar[int]
    TARGET_ALPHA: Description.Target
    TARGET_ALPHA_PLUS_EPSILON: Description.Target
    TARGET_FIELD_NUMBER: _ClassVar[int]
    TARGET_TOLERANCE: Description.Target
    TARGET_TWICE_ALPHA: Description.Target
    VERSION_FIELD_NUMBER: _ClassVar[int]
    handles: Handles
    name: str
    options: _containers.RepeatedCompositeFieldContainer[Option]
    summary: str
    target: Description.Target
    version: str
    def __init__(self, name: _Optional[str] = ..., version: _Optional[str] = ..., summary: _Optional[str] = ..., options: _Optional[_Iterable[_Union[Option, _Mapping]]] = ..., target: _Optional[_Union[Description.Target, str]] = ..., handles: _Optional[_Union[Handles, _Mapping]] = ...) -> None: ...

class Handles(_message.Message):
    __slots__ = ["constraints", "several_actions", "unbounded"]
    CONSTRAINTS_FIELD_NUMBER: _ClassVar[int]
    SEVERAL_ACTIONS_FIELD_NUMBER: _ClassVar[int]
    UNBOUNDED_FIELD_NUMBER: _ClassVar[int]
    constraints: bool
    several_actions: bool
    unbounded: bool
    def __init__(self, several_actions: bool = ..., unbounded: bool = ..., constraints: bool = ...) -> None: ...

class Heartbeat(_message.Message):
    __slots__ = []
    def __init__(self) -> None: ...

class HostMessage(_message.Message):
    __slots__ = ["answers", "cancel", "model_chunk", "problem"]
    ANSWERS_FIELD_NUMBER: _ClassVar[int]
    CANCEL_FIELD_NUMBER: _ClassVar[int]
    MODEL_CHUNK_FIELD_NUMBER: _ClassVar[int]
    PROBLEM_FIELD_NUMBER: _ClassVar[int]
    answers: Answers
    cancel: Cancel
    model_chunk: ModelChunk
    problem: Problem
    def __init__(self, problem: _Optional[_Union[Problem, _Mapping]] = ..., model_chunk: _Optional[_Union[ModelChunk, _Mapping]] = ..., answers: _Optional[_Union[Answers, _Mapping]] = ..., cancel: _Optional[_Union[Cancel, _Mapping]] = ...) -> None: ...

class ModelChunk(_message.Message):
    __slots__ = ["cut_short", "data", "last"]
    CUT_SHORT_FIELD_NUMBER: _ClassVar[int]
    DATA_FIELD_NUMBER: _ClassVar[int]
    LAST_FIELD_NUMBER: _ClassVar[int]
    cut_short: bool
    data: bytes
    last: bool
    def __init__(self, data: _Optional[bytes] = ..., last: bool = ..., cut_short: bool = ...) -> None: ...

class ModelRequest(_message.Message):
    __slots__ = []
    def __init__(self) -> None: ...

class Option(_message.Message):
    __slots__ = ["default_value", "help", "name", "type", "words"]
    class Type(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
        __slots__ = []
    DEFAULT_VALUE_FIELD_NUMBER: _ClassVar[int]
    HELP_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    TYPE_CHOICE: Option.Type
    TYPE_FIELD_NUMBER: _ClassVar[int]
    TYPE_FLAG: Option.Type
    TYPE_INTEGER: Option.Type
    TYPE_NUMBER: Option.Type
    TYPE_TEXT: Option.Type
    WORDS_FIELD_NUMBER: _ClassVar[int]
    default_value: str
    help: str
    name: str
    type: Option.Type
    words: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, name: _Optional[str] = ..., type: _Optional[_Union[Option.Type, str]] = ..., default_value: _Optional[str] = ..., words: _Optional[_Iterable[str]] = ..., help: _Optional[str] = ...) -> None: ...

class PluginMessage(_message.Message):
    __slots__ = ["heartbeat", "model_request", "progress", "questions", "result"]
    HEARTBEAT_FIELD_NUMBER: _ClassVar[int]
    MODEL_REQUEST_FIELD_NUMBER: _ClassVar[int]
    PROGRESS_FIELD_NUMBER: _ClassVar[int]
    QUESTIONS_FIELD_NUMBER: _ClassVar[int]
    RESULT_FIELD_NUMBER: _ClassVar[int]
    heartbeat: Heartbeat
    model_request: ModelRequest
    progress: Progress
    questions: Questions
    result: Result
    def __init__(self, model_request: _Optional[_Union[ModelRequest, _Mapping]] = ..., questions: _Optional[_Union[Questions, _Mapping]] = ..., progress: _Optional[_Union[Progress, _Mapping]] = ..., heartbeat: _Optional[_Union[Heartbeat, _Mapping]] = ..., result: _Optional[_Union[Result, _Mapping]] = ...) -> None: ...

class Problem(_message.Message):
    __slots__ = ["alpha", "constraints", "has_model", "heartbeat_seconds", "lower", "options", "owners", "player_count", "progress_seconds", "seed", "start", "theorem", "tolerance", "upper"]
    class OptionsEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: str
        def __init__(self, key: _Optional[str] = ..., value: _Optional[str] = ...) -> None: ...
    ALPHA_FIELD_NUMBER: _ClassVar[int]
    CONSTRAINTS_FIELD_NUMBER: _ClassVar[int]
    HAS_MODEL_FIELD_NUMBER: _ClassVar[int]
    HEARTBEAT_SECONDS_FIELD_NUMBER: _ClassVar[int]
    LOWER_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    OWNERS_FIELD_NUMBER: _ClassVar[int]
    PLAYER_COUNT_FIELD_NUMBER: _ClassVar[int]
    PROGRESS_SECONDS_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    START_FIELD_NUMBER: _ClassVar[int]
    THEOREM_FIELD_NUMBER: _ClassVar[int]
    TOLERANCE_FIELD_NUMBER: _ClassVar[int]
    UPPER_FIELD_NUMBER: _ClassVar[int]
    alpha: float
    constraints: _containers.RepeatedCompositeFieldContainer[Constraint]
    has_model: bool
    heartbeat_seconds: float
    lower: bytes
    options: _containers.ScalarMap[str, str]
    owners: bytes
    player_count: int
    progress_seconds: float
    seed: int
    start: bytes
    theorem: Theorem
    tolerance: float
    upper: bytes
    def __init__(self, player_count: _Optional[int] = ..., owners: _Optional[bytes] = ..., lower: _Optional[bytes] = ..., upper: _Optional[bytes] = ..., start: _Optional[bytes] = ..., options: _Optional[_Mapping[str, str]] = ..., seed: _Optional[int] = ..., alpha: _Optional[float] = ..., tolerance: _Optional[float] = ..., theorem: _Optional[_Union[Theorem, _Mapping]] = ..., has_model: bool = ..., progress_seconds: _Optional[float] = ..., heartbeat_seconds: _Optional[float] = ..., constraints: _Optional[_Iterable[_Union[Constraint, _Mapping]]] = ...) -> None: ...

class Progress(_message.Message):
    __slots__ = ["iteration", "profile"]
    ITERATION_FIELD_NUMBER: _ClassVar[int]
    PROFILE_FIELD_NUMBER: _ClassVar[int]
    iteration: int
    profile: bytes
    def __init__(self, iteration: _Optional[int] = ..., profile: _Optional[bytes] = ...) -> None: ...

class Question(_message.Message):
    __slots__ = ["direction", "kind", "player", "profile"]
    class Kind(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
        __slots__ = []
    DIRECTION_FIELD_NUMBER: _ClassVar[int]
    KIND_BEST_RESPONSES: Question.Kind
    KIND_CONSTRAINTS: Question.Kind
    KIND_CONSTRAINT_PRODUCT: Question.Kind
    KIND_CONSTRAINT_TRANSPOSED_PRODUCT: Question.Kind
    KIND_FIELD_NUMBER: _ClassVar[int]
    KIND_GRADIENT: Question.Kind
    KIND_JACOBIAN_DIAGONAL: Question.Kind
    KIND_JACOBIAN_PRODUCT: Question.Kind
    KIND_JACOBIAN_TRANSPOSED_PRODUCT: Question.Kind
    KIND_POTENTIAL: Question.Kind
    KIND_POTENTIAL_GRADIENT: Question.Kind
    KIND_PROJECTION: Question.Kind
    KIND_SCALE: Question.Kind
    KIND_UNSPECIFIED: Question.Kind
    KIND_UTILITIES: Question.Kind
    PLAYER_FIELD_NUMBER: _ClassVar[int]
    PROFILE_FIELD_NUMBER: _ClassVar[int]
    direction: bytes
    kind: Question.Kind
    player: int
    profile: bytes
    def __init__(self, kind: _Optional[_Union[Question.Kind, str]] = ..., profile: _Optional[bytes] = ..., direction: _Optional[bytes] = ..., player: _Optional[int] = ...) -> None: ...

class Questions(_message.Message):
    __slots__ = ["questions"]
    QUESTIONS_FIELD_NUMBER: _ClassVar[int]
    questions: _containers.RepeatedCompositeFieldContainer[Question]
    def __init__(self, questions: _Optional[_Iterable[_Union[Question, _Mapping]]] = ...) -> None: ...

class Result(_message.Message):
    __slots__ = ["iterations", "multipliers", "profile", "status"]
    ITERATIONS_FIELD_NUMBER: _ClassVar[int]
    MULTIPLIERS_FIELD_NUMBER: _ClassVar[int]
    PROFILE_FIELD_NUMBER: _ClassVar[int]
    STATUS_FIELD_NUMBER: _ClassVar[int]
    iterations: int
    multipliers: bytes
    profile: bytes
    status: str
    def __init__(self, profile: _Optional[bytes] = ..., status: _Optional[str] = ..., iterations: _Optional[int] = ..., multipliers: _Optional[bytes] = ...) -> None: ...

class Theorem(_message.Message):
    __slots__ = ["alpha", "step"]
    ALPHA_FIELD_NUMBER: _ClassVar[int]
    STEP_FIELD_NUMBER: _ClassVar[int]
    alpha: float
    step: float
    def __init__(self, alpha: _Optional[float] = ..., step: _Optional[float] = ...) -> None: ...
