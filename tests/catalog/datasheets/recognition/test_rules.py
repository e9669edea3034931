"""Headers in the manner of makers of six languages. The expected columns are model-labelled."""

import pytest

from catalog.datasheets.reader import ImportOptions, preview
from tests.catalog.files.samples import MAKER

SURE = {
    "static_torque": """Min. holding torque at 100 °C [Nm]|Statisches Haltemoment M4 [Nm]
        |Coppia statica (Nm)|Couple de maintien [N.m]|静摩擦转矩 (N·m)|保持扭矩 N.m
        |静摩擦トルク Static friction torque Ts [N・m]|Static torque rating, lb.ft.|Ts [Nm]
        |Übertragbares Moment / Transmissible torque Nm|Holding brake torque (Nm)
        |Parking torque Nm|Feststellmoment Nm|Couple statique garanti Nm""",
    "dynamic_torque": """Nennbremsmoment [Nm]|Schaltbares Drehmoment Ms [Nm]|Coppia frenante Nm
        |Couple de freinage dynamique (Nm)|额定动力矩(N.m)|制动力矩 (Nm)|Rated torque MK [Nm]
        |Mittleres dynamisches Moment Mdyn [Nm]""",
    "drag_torque": "Residual torque [Nm]|Restmoment [Nm]|空転トルク [N·m]|Coppia residua Nm",
    "max_speed": """Max. Drehzahl nmax [min-1]|nmax [1/min]|Velocità massima (giri/min)
        |Vitesse maxi. tr/min|最高转速 r/min|許容回転速度 [r/min]|Maximum RPM|Speed limit (rpm)""",
    "max_speed_vertical": "Max. speed, vertical mounting [rpm]|Höchstdrehzahl senkrecht [1/min]",
    "inertia": """Massenträgheitsmoment J [kgcm²]|Momento d'inerzia (kgm²)|Moment d'inertie kg.m²
        |转动惯量 (kg·m²)|WK² (lb-ft²)|Brake inertia kg·m²×10⁻⁴|PD² [kgm²]""",
    "inertia_armature": "Trägheitsmoment Ankerteil [kgm²]|Inertia, armature & hub (lb-in²)",
    "inertia_rotor": "Rotorträgheitsmoment [kgm²]|转子转动惯量 kg·m²",
    "heat_dissipation": """Zul. Reibleistung [W]|Thermal capacity (hp-sec/min)|許容制動仕事率 [W]
        |Allowable work per hour [J]|Puissance thermique (W)|滑差功率 (W)|Allowable work rate W""",
    "max_energy": """Höchstschaltarbeit QE [J]|Max. Reibarbeit pro Bremsung [kJ]|单次最大制动功 (J)
        |Lavoro max per intervento [J]|Énergie max. par freinage (J)|1回あたりの許容制動仕事 [J]
        |Energy capacity (ft-lb/stop)|Max. switching energy W [J]""",
    "total_work": "Total braking work [MJ]|Gesamtreibarbeit Qges [10⁶ J]|总制动功 (J)",
    "work_to_readjust": "Reibarbeit bis zur Nachstellung [MJ]|Work until air gap readjustment [J]",
    "max_rate": """Max. cycles per minute|Zul. Schalthäufigkeit [1/h]|最大操作频率 (次/分)
        |Max. Schaltspiele pro Minute|Max. switching frequency Zmax [1/h]|允许操作次数 (次/小时)""",
    "transition_rate": "Übergangsschalthäufigkeit Shü [h-1]|Transition operating frequency [1/h]",
    "pull_in_time": """Ansprechverzug beim Verknüpfen t11 [ms]|Closing time (ms)|Einfallzeit [ms]
        |Braking delay time [s]|Temps de réponse au serrage (ms)|Response delay on connection ms""",
    "pull_in_time_ac": "Delay time, AC-side switching [ms]|t11~ [ms]",
    "rise_time": "Connection time t1 DC [ms]|Tempo di inserzione (ms)|接合时间 (ms)",
    "rise_time_ac": """Verknüpfzeit wechselstromseitig t1 [ms]|Engagement time (AC) [ms]
        |Rise tAC [ms]""",
    "release_time": """Separation time t2 [ms]|Lüftzeit [ms]|Tempo di sblocco ms|Opening time (ms)
        |Temps de desserrage [ms]|ブレーキ開放時間 [ms]|Brake release time [ms]
        |Entriegelungszeit [ms]|Tempo di sgancio ms|Temps de déverrouillage ms|脫開時間 ms""",
    "coil_voltage": "Nennspannung UN [V DC]|Tensione (Vcc)|额定电压 (V)|Tension d'alimentation V",
    "coil_power": """Leistungsaufnahme P20 [W]|Potenza assorbita W|Puissance bobine (W)
        |功率 (20℃) (W)|Electrical power [W]|Leistungsbedarf [W]|Power consumption Pcoil [W]""",
    "mass": "Gewicht ca. [kg]|Peso kg|Poids (kg)|重量 (kg)|Wt. (lbs)|Masse / Weight m [kg]",
    "bore_max": "Max. Bohrung dmax [mm]|Foro max (mm)|Alésage maxi mm|最大孔径 (mm)",
}
IN_DOUBT = {
    "Rated torque [Nm]": "static_torque",
    "Nennmoment M2 [Nm]": "dynamic_torque",
    "Ms [Nm]": "static_torque",
    "Static torque, wet [Nm]": "static_torque",
    "Reduced braking torque [Nm]": "dynamic_torque",
    "Static torque of the gadget [Nm]": "static_torque",
    "Speed [rpm]": "max_speed",
    "Max. engagement speed [rpm]": "max_speed",
    "Response time [ms]": "pull_in_time",
    "t1 [ms]": "release_time",
    "Release time with overexcitation [ms]": "release_time",
    "Ausschaltzeit [ms]": "rise_time",
    "Friction work per 0.1 mm of wear [MJ]": "total_work",
    "Total work (million J)": "total_work",
    "Max. voltage [V]": "coil_voltage",
    "Holding voltage [V]": "coil_voltage",
    "Power [kW]": "coil_power",
    "Shipping weight [lb]": "mass",
}
OTHERS = """Tightening torque [Nm]|Anzugsmoment [Nm]|Permissible load inertia [kgm²]|Air gap [mm]
    |Torque constant [Nm/A]|Motor power [kW]|Weight with brake [kg]|Max. radial load [lb]
    |Electrical time constant [ms]|Coil current [A]|A [mm]|Motor speed, max. [rpm]"""


def listed(text):
    return [header.strip() for header in text.split("|")]


def shown(header):
    defaults = {"maker": MAKER, "role": "brake", "family": "spring_applied"}
    found = preview(f"Model\t{header}\nA-1\t8\n", options=ImportOptions(defaults=defaults))
    return found.tables[0].columns[1]


@pytest.mark.parametrize("name", SURE)
def test_headers_that_are_sure(name):
    found = {header: shown(header) for header in listed(SURE[name])}
    names = {header: (it.recognised or "").partition(" ")[0] for header, it in found.items()}
    assert {header: it for header, it in names.items() if it != name} == {}
    assert [it.faults for it in found.values() if it.faults] == []


@pytest.mark.parametrize(("header", "likely"), IN_DOUBT.items())
def test_a_doubt_is_asked_about(header, likely):
    found = shown(header)
    assert (found.recognised, found.doubtful) == (None, True)
    assert likely in [choice.value for choice in found.likely][:4]


def test_look_alikes_are_neither_read_nor_asked_about():
    found = {header: shown(header) for header in listed(OTHERS)}
    assert [header for header, it in found.items() if it.recognised or it.doubtful] == []
