"""The closed lists of functions. One that is in none of them may be an aggregate, or may return a set of rows.

Names are in small letters and without underscores. sqlglot gives most functions one name in all dialects.
"""

from enum import Enum, auto

from sqlglot import exp


class Behaviour(Enum):
    """What a node of an expression does to the rows that it is applied to."""

    PLAIN = auto()  # one value for each row, which depends on its arguments alone
    VOLATILE = auto()  # one value for each row, which may differ although its arguments do not
    ACROSS_ROWS = auto()  # an aggregate, a window, or a function that returns a set
    UNKNOWN = auto()


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split())


PLAIN = _names("""
    case if cast trycast convert coalesce nullif nvl2 decodecase greatest least equalnull exists typeof try
    abs sign ceil floor round trunc truncate sqrt cbrt exp ln log pi sin cos tan asin acos atan atan2 degrees radians
    safedivide safeadd safesubtract safemultiply widthbucket isnan isinf factorial gcd lcm div mod square
    lower upper initcap length bitlength bytelength octetlength ascii unicode chr char nchar concat concatws left right
    substring substringindex trim btrim pad repeat replace reverse space stuff overlay translate split splitpart
    strposition startswith endswith contains format printf quote quoteident quoteliteral soundex levenshtein unaccent
    regexpextract regexpextractall regexpreplace regexpsplit regexpcount regexpinstr regexpsubstr regexpmatch
    md5 md5digest sha sha2 hash hex unhex lowerhex encode decode tobase64 frombase64 farmfingerprint
    tochar tonumber todouble toboolean tobinary numbertostr string int64 float64
    currentdate currenttime currenttimestamp currentdatetime currentuser sessionuser currentschema currentdatabase
    localtime localtimestamp utcdate utctime utctimestamp systimestamp now getdate today curdate
    date time datetime timestamp extract year quarter month week weekofyear day dayofmonth dayofweek dayofyear hour
    minute second dayname monthname lastday nextday addmonths monthsbetween age julianday unixepoch datepart datename
    dateadd datesub datediff datetrunc datebin datefromparts makedate makeinterval converttimezone timezone
    datetimeadd datetimesub datetimediff datetimetrunc timeadd timesub timediff timetrunc timefromparts
    timestampadd timestampsub timestampdiff timestamptrunc timestampfromparts strtodate strtotime strtounix
    timetostr timetounix timestrtotime timestrtodate datestrtodate unixtotime unixtostr unixtimestamp todate totimestamp
    tsordsadd tsordsdiff tsordstodate tsordstodatetime tsordstotime tsordstotimestamp
    array list struct map varmap structextract arraysize cardinality arrayappend arrayprepend arrayconcat arraydistinct
    arrayremove arrayslice arraysort arraytostring stringtoarray arrayfilter transform mapkeys mapvalues
    jsonobject jsonarray jsonset jsonremove jsontype jsonformat jsonvalue jsonarraylength jsonbarraylength parsejson
    jsonbuildobject jsonbbuildobject jsonbuildarray jsonbbuildarray tojson tojsonb rowtojson
""")

VOLATILE = _names("rand randn randomblob uniform uuid genrandomuuid uuidgeneratev4 newid nextval nextvaluefor")

AGGREGATES = _names("""
    mean total product every entropy favg fsum kahansum geomean histogram mad arbitrary argmax argmin countstar
    countbig stdev stdevp var varp std bitand bitor bitxor booland boolor jsongrouparray jsongroupobject
    jsonbgrouparray jsonbgroupobject uniq uniqexact grouparray groupuniqarray sumif avgif minif maxif collect
    collectlist collectset wmconcat
""")
"""Those that sqlglot does not know as such in every dialect. Most others are called like `jsonb_agg`."""

SET_RETURNING = _names("""
    generateseries explodinggenerateseries generatesubscripts arrayjoin regexpmatches regexpsplittotable stringtotable
    jsoneach jsonbeach jsoneachtext jsonbeachtext jsonarrayelements jsonbarrayelements jsonarrayelementstext
    jsonbarrayelementstext jsonobjectkeys jsonbobjectkeys jsonbpathquery jsontorecordset jsonbtorecordset jsontuple
""")

ACROSS_ROWS_NODES = (exp.AggFunc, exp.Window, exp.UDTF, exp.Filter, exp.WithinGroup)

PLAIN_NODES = (
    *(exp.Column, exp.Identifier, exp.Star, exp.PositionalColumn, exp.Alias, exp.Query, exp.Values),
    *(exp.Literal, exp.National, exp.RawString, exp.ByteString, exp.HexString, exp.BitString, exp.UnicodeString),
    *(exp.Null, exp.Boolean, exp.Interval, exp.IntervalSpan, exp.Var, exp.Placeholder, exp.Parameter, exp.Introducer),
    *(exp.Unary, exp.Binary, exp.Predicate, exp.Tuple, exp.Bracket, exp.Slice, exp.Lambda, exp.AtTimeZone),
    *(exp.DataType, exp.DataTypeParam, exp.JSONPath, exp.JSONPathPart, exp.JSONKeyValue),
)
"""Names, constants, operators and types. A subquery is looked at by itself."""


def behaviour(node: exp.Expr) -> Behaviour:
    """What this one node does, whatever those below it do."""
    is_anonymous = isinstance(node, exp.Anonymous)
    name = node.name.lower().replace("_", "") if is_anonymous else node.key
    if isinstance(node, PLAIN_NODES) or name in PLAIN:
        return Behaviour.PLAIN
    if isinstance(node, ACROSS_ROWS_NODES) or name in SET_RETURNING or name.endswith("agg"):
        return Behaviour.ACROSS_ROWS
    if is_anonymous and name in AGGREGATES and (len(node.expressions) == 1 or not name.startswith(("bit", "bool"))):
        return Behaviour.ACROSS_ROWS  # with two arguments, such as `bitand(a, b)`, it is an operator
    return Behaviour.VOLATILE if name in VOLATILE else Behaviour.UNKNOWN
