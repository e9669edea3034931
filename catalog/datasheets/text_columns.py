"""The catalog's text columns, and makers' words for roles, families and statuses."""

from collections.abc import Callable, Mapping

from catalog.files.tables.headers import name_key
from selector.errors import did_you_mean, quoted

TEXT_COLUMNS = (
    *("maker", "series", "model", "role", "family", "actuation", "service", "built_into"),
    *("set", "status", "source", "note"),
)
PROSE_COLUMNS = ("source", "note")

TEXT_ALIASES = {
    "maker": "manufacturer|brand|make|Hersteller|Fabrikat|Marke|メーカー|メーカー名|製造元",
    "series": "product line|product series|Baureihe|Serie|Typenreihe|シリーズ|シリーズ名",
    "model": "model number|model no|model name|model code|Modell|Typenbezeichnung"
    "|型式|形式|型番|形番",
    "role": "function|Funktion|Rolle|機能|種別|区分",
    "family": "Bauart|Familie|方式",
    "actuation": "Betätigung|Betätigungsart|作動方式",
    "service": "Einsatzart",
    "built_into": "motor series|Motorbaureihe",
    "set": "pair|Satz|Paar|セット",
    "status": "lifecycle|lifecycle status|状態|販売状況",
    "source": "data source|Quelle|出典",
    "note": "notes|remark|remarks|comment|comments|Anmerkung|Anmerkungen|Bemerkung|Bemerkungen"
    "|Hinweis|備考|注記",
}
# These name the model only where nothing else does, and in this order.
MODEL_STAND_INS = (
    "type|Typ|designation|Bezeichnung|part number|part no|Artikelnummer|品番|機種"
    "|size|Baugröße|Größe|サイズ|呼び番号"
)

_ROLES = {
    "clutch": "clutches|electromagnetic clutch|torque limiter|Kupplung|Kupplungen"
    "|クラッチ|電磁クラッチ",
    "brake": "brakes|electromagnetic brake|Bremse|Bremsen|ブレーキ|電磁ブレーキ",
}
_FAMILIES = {
    "dry_plate": "dry single plate|single plate|single disc|single face|dry disc|power on"
    "|Einscheiben|Einflächen|Einscheibenkupplung|Einscheibenbremse|Einflächenkupplung"
    "|Einflächenbremse|乾式単板|乾式単板形|励磁作動|励磁作動形",
    "spring_applied": "spring set|spring loaded|spring actuated|spring engaged|Federkraft"
    "|Federkraftbremse|Federdruck|Federdruckbremse|無励磁作動|無励磁作動形|スプリングクローズ",
    "tooth": "toothed|tooth clutch|Zahn|Zahnkupplung|ツース|ツースクラッチ|かみ合い|噛み合い",
    "wet_multi_plate": "wet multi disc|wet multiple disc|wet multiple plate|Lamellen nass"
    "|Nasslamellen|nasse Lamellenkupplung|湿式多板|湿式多板形",
    "band": "band clutch|expanding band|Bandkupplung|Spreizband|バンド|バンドクラッチ",
    "permanent_magnet": "permanent magnet brake|Permanentmagnet|Permanentmagnetbremse|永久磁石",
    "powder": "magnetic particle|magnetic powder|particle|Magnetpulver|パウダ",
    "hysteresis": "Hysterese|ヒステリシス",
}
_ACTUATIONS = {
    "power_on": "energise to engage|arbeitsstrombetätigt|Arbeitsstrom|励磁作動|励磁作動形",
    "power_off": "fail safe|ruhestrombetätigt|Ruhestrom|無励磁作動|無励磁作動形",
}
_SERVICES = {
    "working": "dynamic|stopping|Arbeitsbremse|Betriebsbremse|制動用",
    "holding": "holding only|parking|Haltebremse|保持用",
}
_STATUSES = {
    "active": "current|available|in production|aktiv|lieferbar|現行|現行品|販売中",
    "discontinued": "retired|obsolete|end of life|abgekündigt|eingestellt|ausgelaufen"
    "|生産終了|販売終了|生産中止|廃番",
}


def _chooser(column: str, words: Mapping[str, str]) -> Callable[[str], str]:
    known = {
        name_key(word): choice
        for choice, others in words.items()
        for word in (choice, *others.split("|"))
    }

    def choose(text: str) -> str:
        if choice := known.get(name_key(text)):
            return choice
        hint = did_you_mean(text, words)
        if column == "role" and all(role in text.lower() for role in words):
            hint = " Give a combined unit one row for each."
        kind = "an actuation" if column == "actuation" else f"a {column}"
        raise ValueError(f"{quoted(text)} is not {kind}. Use {', '.join(words)}.{hint}")

    return choose


CHOOSERS = {
    "role": _chooser("role", _ROLES),
    "family": _chooser("family", _FAMILIES),
    "actuation": _chooser("actuation", _ACTUATIONS),
    "service": _chooser("service", _SERVICES),
    "status": _chooser("status", _STATUSES),
}
