"""What files call things, in English, French and German."""

import re
import unicodedata
from functools import lru_cache

from spcaccept.spec.units import is_length


def _words(text: str) -> tuple[str, ...]:
    return tuple(text.split())


# Our name for a column, then its other names as `plain` leaves them, the surest first.
_ROLES = {
    "value": "measuredvalue actualvalue actual reading measurement measured valeurmesuree valeur mesure messwert "
    "istwert istmass wert values readings measurements valeurs mesures messwerte 实测值 测量值",
    "part": "partnumber partno partid pn itemnumber article reference ref teilenummer teilenr sachnummer "
    "artikelnummer artikelnr artikel teil",
    "characteristic": "characteristicname caracteristique merkmal prufmerkmal feature featurename parameter "
    "parametre char dimension cote description designation bezeichnung 检验项目 检查项目 测量项目",
    "lot": "lotnumber lotno lotid lotnr ndelot nodelot nlot numerodelot batch batchnumber batchno batchid "
    "chargennummer chargennr chargenr charge losnummer losnr los 批号",
    "supplier": "suppliername vendor fournisseur lieferant",
    "measured_at": "timestamp datetime dateheure dateetheure zeitstempel datumzeit datumuhrzeit date datum "
    "inspectiondate datedemesure datedecontrole prufdatum messdatum",
    "time": "heure uhrzeit zeit",
    "serial": "serialnumber serialno sn ndeserie numerodeserie seriennummer seriennr piece pieceno piecenumber "
    "npiece ndepiece stuck stucknr",
    "subgroup": "subgroupno sousgroupe untergruppe stichprobe",
    "unit": "units uom unite einheit",
    "lot_size": "batchsize lotqty lotquantity tailledulot tailledelot losgrosse",
    "operator": "inspector operateur controleur prufer bediener",
    "gauge": "gage instrument moyendemesure prufmittel messmittel",
    "cavity": "empreinte nest kavitat",
    "status": "passfail oknok oknoko okng ionio judgement judgment verdict conformite conforme bewertung statut "
    "判定 判定结果 판정",
    "outtol": "outoftol outoftolerance oot outofspec oos exceed exceeds exceedance overtol horstolerance horstol "
    "uberschreitung toleranzuberschreitung 超差 ng nok nio fail failed reject rejects rejected",
    "lowest": "measuredmin minmeasured actualmin minactual measmin minmeas minreading istmin minist minmesure",
    "highest": "measuredmax maxmeasured actualmax maxactual measmax maxmeas maxreading istmax maxist maxmesure",
    "callout": "specification spec requirement exigence spezifikation vorgabe",
    "nominal": "nom nominalvalue nominale valeurnominale cotenominale nennmass nennwert sollmass sollwert soll "
    "target cible 标准值",
    "lower": "lsl lowerlimit lowerspec lowerspeclimit ltl limiteinferieure limiteinf lsi untergrenze unteregrenze "
    "unterergrenzwert ugw usg utg",
    "upper": "usl upperlimit upperspec upperspeclimit utl limitesuperieure limitesup lss obergrenze oberegrenze "
    "oberergrenzwert ogw osg otg",
    "plus": "plustol tolplus plustolerance toleranceplus toleranzplus uppertol uppertolerance tolupper toleranceupper "
    "tolmax maxtol tolsup tolerancesup tolerancesuperieure ecartsuperieur ecartsup oberetoleranz oberetol "
    "oberesabmass otol ot 上公差",
    "minus": "minustol tolminus minustolerance toleranceminus toleranzminus lowertol lowertolerance tollower "
    "tolerancelower tolmin mintol tolinf toleranceinf toleranceinferieure ecartinferieur ecartinf unteretoleranz "
    "unteretol unteresabmass utol ut 下公差",
    "tolerance": "tol toleranz plusminus plusminustol tolplusminus toleranceplusminus",
    "rule": "regle regel",
    "confidence": "confiance vertrauensniveau",
    "sample_size": "tailledechantillon stichprobenumfang",
    "resolution": "auflosung",
}
ALIASES = {role: (role.replace("_", ""), *names.split()) for role, names in _ROLES.items()}
_ROLE_OF = {alias: role for role, aliases in ALIASES.items() for alias in aliases}

LIMITS = ("callout", "nominal", "lower", "upper", "plus", "minus", "tolerance")
# Columns that count the rows.
COUNTERS = _words(
    "sample sampleno samplenumber sampleid echantillon probe no nr num numero number id index item row line ligne "
    "lfdnr replicate run obs observation balloon balloonno charno 序号"
)
# Columns that may hold numbers, but never readings.
ASIDES = _words(
    "comment comments remark remarks note notes commentaire bemerkung deviation dev ecart abweichung qty ac re 备注"
)
LEAST = _words("min minimum mini")
MOST = _words("max maximum maxi")
_MEANS = _words("mean average avg moyenne mittelwert durchschnitt total totals subtotal summe gesamtergebnis")
SUMMARIES = (
    *LEAST,
    *MOST,
    *_MEANS,
    *_words(
        "xbar xquer moy range etendue spannweite stdev stddev std standarddeviation sigma ecarttype stabw "
        "standardabweichung variance median mediane sum somme count anzahl cpk ppk cmk"
    ),
)
# A summary only beside others: R may be a radius, and SD a lot.
SHORT_SUMMARIES = _words("r s n x mw sd cp pp cm")
# What stands before the number in the header of a piece or a reading, as in x1 or Sample 2.
PIECE_WORDS = (
    "",
    *_words("x n s m p pc pcs meas ech echant part teil piece stuck trial essai messung result"),
    *COUNTERS,
    *ALIASES["value"],
)
# What a spreadsheet shows where a formula fails. #N/A is not among them, since it is written for "not measured".
ERROR_CELL = r"(?i)^(?:#(?!N/A$|NV$)[^\W\d][\w/]*[!?]|#{3,}|#(?:ERROR|GETTING_DATA)|Err:[0-9]{3})$"
# Where limits would stand, these say that a dimension is only for reference.
FOR_REFERENCE = re.compile(r"(?i)^\W*\(.*\)$|\b(?:ref|basic|bsc|info)|^\D*$")
# Words in the name of something that is checked and not measured.
_CHECKED = re.compile(
    "visu|check|gauge|gage|thread|burr|crack|defect|damage|scratch|pass|fail|conform|test|appear|aspect|sicht|lehre|pruf|leak|外观"
)
# These three are matched against a whole label, as `plain` leaves it.
_VERDICT = re.compile(
    "(?:final|overall|inspection|lot|batch|test|qa|qc)*(?:result|status|verdict|judge?ment|decision|disposition|conclusion"
    "|accepted|approved|released|conforms|passfail)|(?:gesamt|pruf)?(?:ergebnis|entscheid|urteil)|bewertung|freigabe"
    "|resultat|statut|conforme|conformite|.{0,2}(?:判定|结论|结果)"
)
_FAILURES = re.compile(
    "(?:qty|quantity|no|noof|number|numberof|total|pcs|anzahl)?(?:defects?|defectives?|rejects|rejected|failed|failures"
    "|ng|nok|nio|scrap|ncr|nonconforming|nonconformit(?:ies|es)|fehler|ausschuss|defauts|rebuts?|不良|不合格)"
    "(?:qty|quantity|count|found|raised|no|pcs|parts|pieces|teile|数|数量)?"
)
_PERSON = re.compile(
    ".*(?:by|name|signature|inspector|prufer|tester|checker|controleur|operator|supplier|customer|lieferant|员)|visa"
)
_DESCRIBING = re.compile(
    "(?!meets|met(?:req|standard|crit)|within|conform|compl[iy]|matches|correct|erfullt|entspricht)"
    ".*(?:method|methode|equipment|instrument|criteria|requirement|standard|type|date|description|legend|方法)"
    "|gau?ge(?:no|id|used)?|part|rev|revision|sampling|ax(?:is|e)?|achse|critical|key(?:char(?:acteristic)?)?|kc|cc|sc|ctq"
)
# Under these, yes and no say what kind of run a reading is from.
_KINDS_OF_RUN = _words("trial trialrun baseline prototype firstarticle")
# Tolerances of form and runout, whose readings cannot be under zero.
_FROM_ZERO = re.compile(
    "runout|flatness|straightness|roundness|circularity|cylindricity|concentricity|coaxiality|parallelism"
    "|perpendicularity|squareness|angularity|symmetry|ovality|roughness|trueposition|rundlauf|planlauf|gesamtlauf"
    "|ebenheit|geradheit|rundheit|zylinderform|koaxial|konzentri|parallelit|rechtwinkl|rauheit|battement|planeite"
    "|rectitude|circularite|cylindricite|concentricite|perpendicularite|rugosite|平面度|跳动|振れ|圆度|真円度"
    r"|^(?:tir|fim|ra|rz|position)[0-9]*$"
)
# A decimal number with something around it, such as >10.2 or 10.30 NOK, but not a date.
LIKE_A_READING = re.compile(r"[<>(~]? ?[+−-]?[0-9]*[.,][0-9]+(?![0-9]*[.,][0-9])")
_OTHER_UNITS = _words("N kN Nm N·m g kg mg ° °C deg rad % HV HB HRC MPa GPa kPa Pa bar psi V mV A mA Ω ohm s ms Hz")


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """Without case, accents, spaces or punctuation. Signs are spelt out, since +Tol is not -Tol."""
    text = unicodedata.normalize("NFKD", text.casefold()).replace("−", "-")
    for sign, word in (("±", "plusminus"), ("+/-", "plusminus"), ("+", "plus"), ("#", "no")):
        text = text.replace(sign, word)
    return re.sub(r"[\W_]", "", re.sub(r"^[\s(]*-|-[\s)]*$", "minus", text))


def is_unit(text: str) -> bool:
    return is_length(text) or text in _OTHER_UNITS


def split_unit(text: str) -> tuple[str, str]:
    """`Bore (mm)`, `Bore [mm]` and `bore_mm` are Bore, in mm."""
    match = re.fullmatch(r"(.*?)\s*(?:\[([^\[\]]{1,12})\]|\((?:in |en )?([^()]{1,12})\))", text, re.DOTALL)
    if match and is_unit(unit := (match[2] or match[3]).strip()):
        return match[1], unit
    # Bare, in and m are too often something else.
    match = re.fullmatch(r"(.+?)(?: in | en | ?/ ?|[ _])(mm|[µμu]m|cm|nm|inch|inches|mils|microns|pouces)", text)
    return (match[1], match[2]) if match else (text, "")


def bracketed(header: str) -> str:
    match = re.search(r"[(\[]([^()\[\]]+)[)\]]$", header)
    return match[1].strip() if match else ""


def key_of(header: str) -> str:
    return plain(split_unit(header)[0])


def role_of(header: str) -> str | None:
    return _ROLE_OF.get(key_of(header)) or _ROLE_OF.get(plain(re.sub(r"[(\[][^()\[\]]*[)\]]$", "", header)))


def is_known(header: str) -> bool:
    return role_of(header) is not None or key_of(header) in (*COUNTERS, *ASIDES)


def is_summary(label: str) -> bool:
    """`Mean`, or a spreadsheet's subtotal such as `L7 Average`."""
    words = label.split()
    return key_of(label) in SUMMARIES or (len(words) > 1 and any(plain(words[i]) in _MEANS for i in (0, -1)))


def piece_word(header: str) -> str | None:
    """What stands before the number in a numbered header."""
    match = re.fullmatch(r"(\D*?)(?:no|nr)?\d+", key_of(header))
    return match[1] if match else None


def sounds_like_a_check(name: str) -> bool:
    return _CHECKED.search(plain(name)) is not None or plain(name).endswith("ok")


def starts_at_zero(name: str) -> bool:
    """Whether a characteristic of this name is a runout, a flatness or the like."""
    return _FROM_ZERO.search(key_of(name)) is not None or not set(name).isdisjoint("⏥⌭↗⌰⌖")


def is_verdict_label(text: str) -> bool:
    """Such as Result or Lot accepted."""
    return _VERDICT.fullmatch(plain(text)) is not None


def counts_failures(name: str) -> bool:
    """Such as Defects or Qty rejected."""
    return _FAILURES.fullmatch(plain(name)) is not None


def names_a_kind_of_run(label: str) -> bool:
    return plain(label) in _KINDS_OF_RUN


def names_a_person(label: str) -> bool:
    return _PERSON.fullmatch(plain(label)) is not None


def describes(label: str) -> bool:
    """Whether what stands under this label names a person, a tool or a rule, and so is no result."""
    return names_a_person(label) or _DESCRIBING.fullmatch(plain(label)) is not None
