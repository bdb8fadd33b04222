"""Whether words describe a vehicle, or a brake that holds a raised load or people."""

import re
from collections.abc import Callable
from functools import cache
from itertools import takewhile
from typing import Literal, NamedTuple

from intake.worksheet.tokens import plain
from intake.worksheet.travel import sign_of_travel


class Classification(NamedTuple):
    vehicle: Literal["yes", "maybe", "no"] = "no"
    evidence: str = ""  # the words that made it "yes" or "maybe"
    holds_load: bool = False


def _phrases(text: str) -> frozenset[str]:
    return frozenset("".join(phrase.split()) for phrase in text.split(","))


_VEHICLES = _phrases(
    """vehicle, vehicular, forklift, fork truck, lift truck, truck, lorry, tractor, trailer, cart, kart, buggy, atv,
    utv, agv, amr, tug, tugger, locomotive, loco, railcar, car, automobile, bus, van, motorcycle, motorbike, bike,
    bicycle, ebike, tricycle, trike, scooter, moped, snowmobile, wheelchair, skid steer, backhoe, excavator, bulldozer,
    dozer, telehandler, wheel loader, end loader, grader, harvester, mower, sweeper, wagon, tram, streetcar, rickshaw,
    pedicab, aircraft, airplane, aeroplane, ultralight, rover, mobile robot, pallet jack, reach stacker, straddle
    carrier, personnel carrier, burden carrier, people mover, scissor lift, boom lift, self propelled, ride on, riding,
    towable, dumper, paver, road roller, racecar, dragster, jeep, suv, pickup truck, quad bike, zamboni, mantrip, ice
    resurfacer, golf car, baja, fsae, formula sae, hi rail, speeder, handcar, order picker, transporter, off road, on
    road, off highway, public road, gvw, gvwr, curb weight, kerb weight, landing gear, caravan, motorhome, camper, floor
    scrubber, skidder, log forwarder, snowcat, snow groomer, drives around, driverless, and steers, operator steers,
    sits on it, operator walks, zero turn, mobile equipment, velomobile, stroller, longboard, skateboard, sailplane,
    glider, limousine, hearse, sedan, ambulance, taxi, minivan, minibus, hovercraft, land yacht, piste groomer, slope
    groomer, hauler, rail tamper, stock chaser, tender locomotive, motorcar, hot rod, roadster, unicycle, segway,
    hoverboard, quadricycle, wheelbarrow, gurney, gabelstapler, fahrzeug, montacargas, vehiculo, vehicule, chariot
    elevateur, a side by side, our side by side, my side by side, ugv, milk float, scooptram, trackmobile, three
    wheeler, four wheeler"""
)
_PERHAPS = _phrases(
    """trolley, dolly, carriage, shuttle, bogie, chassis, driveline, drivetrain, transaxle, tire, tyre, mph, kph, towed,
    towing, wheeled, drive wheel, rear wheel, front wheel, rear axle, front axle, parking brake, park brake, passenger,
    rider, sprayer, crawler, mobile, monorail, railway, railroad, on rails, rail mounted, sled, loader, baler, boat,
    marine, downhill, terrain, brake pedal, walk behind, operator rides, with driver, with the driver, with a driver,
    and driver, driver sits, driver rides, driver seat, gantry travel, long travel, him aboard, operator aboard, on two
    rails, along two rails, floor rails, combine harvester, highway, forwarder, train, propshaft, prop shaft, transfer
    case, ford, chevy, chevrolet, gmc, toyota, nissan, subaru, suzuki, land rover, unimog, hilux, silverado, tacoma,
    peterbilt, kenworth, freightliner, polaris, gator, bobcat, kubota, hyster, cushman, ezgo, mercedes, bmw, audi,
    volkswagen, porsche, volvo, mazda, miata, dodge ram, tesla, harley, ducati, vespa, kawasaki, cessna, kitfox, deere,
    caterpillar, komatsu, jlg, model t, tamper, farmall, piaggio, land cruiser, the quad, road wheel, road axle"""
)
_LOADS = _phrases(
    """hoist, hoisting, winch, elevator, lift, lifting, lifted, crane, ride, escalator, davit, capstan, windlass,
    derrick, drawworks, dumbwaiter, gondola, chairlift, manlift, funicular, ropeway, zipline, zip wire, coaster, ferris,
    suspended, raised load, overhead load, hanging load, overhauling, vertical axis, vertical load, counterweight,
    rigging, fly system, batten, carries people, carry people, carrying people, holds people, hold people, man riding,
    raises, lowers, lowering, raising, drawbridge, amusement, tramway, hold the load, holds the load, holding the load,
    load holding, hold a load, holds a load, inclined conveyor, incline conveyor, decline conveyor, from falling, from
    dropping, belay, carnival, boat lift, boat hoist, boat cradle"""
)
# Fixed machines, and sayings, that borrow one of those words.
_HARMLESS = _phrases(
    """car washes, tire shop, car wash, riding arena, spin bike, truck bay, car garage, aircraft cable, exercise bike,
    truck wash, truck scale, egg grader, fruit grader, lumber grader, saw carriage, crane scale, on vehicular
    applications, factory on vehicular, whole train, machine train, off the truck, lift off, lift out, bus bar, dc bus,
    can bus, field bus, van der, van de, tractor feed, vertical axis wind, mobile phone, mobile number, my mobile, tire
    plant, tire factory, tire cord, tyre cord, by truck, tire fabric, tire building, car parts, truck parts, truck
    freight, shopping cart, foot pedal, ride through, rides on, robot loader, bar loader, auto loader, hopper loader,
    forklift can lift, forklift can only lift, forklift can unload, forklift can handle, forklift is good for, riding on
    a, rides in, from the car, from my car, in the car, in my car, from the truck, from my truck, in my truck, on the
    road this, on the road today, on the road until, for mobile, freight forwarder, ford plant, toyota plant, nissan
    plant, subaru plant, drive train, gear train, power train, valve train, to train, ride on it, ride on them, ride on
    the, ride on a, bus pass, carriage to, carriage paid, carriage cost, tractor fluid, tractor oil, tractor hyd oil,
    tractor hyd fluid, tractor hydraulic oil, tractor hydraulic fluid, lift the cover, lift the guard, lift the lid"""
)
# After a vehicle's name, these make it a fixed machine that works on vehicles, or perhaps one.
_FIXED = _phrases(
    "dyno, dynamometer, tester, balancer, simulator, factory, plant, uniformity, mold, shredder, manufacturing, "
    "production, buffing, retread, depot, grinder, sharpener, curing, style"
)
_PERHAPS_FIXED = _phrases("test, testing, assembly, parts, bench, rig, machine, turntable")
_SERVES = _phrases(
    "load, loaded, unload, unloaded, change, changed, delivered, brought, get, placed, installed, arrive"
)
_FIXED_MACHINES = _phrases("dyno, dynamometer, turbine, treadmill, stationary")
# A machine that stands still. Beside one, a vehicle may be only what it makes or serves.
_PLANT = re.compile(
    r"\b(?:lathe|unwind|rewind|let.?off|pay.?off|slitt|uncoil|twist|polish|laminat|coat(?:er|ing)|calender|web\b"
    r"|centrifuge|turntable"
    r"|lazy susan|(?:test|testing|fixed|spin) (?:stand|bench|rig|cell)|balanc(?:er|ing|es?)|grind(?:er|s|ing)|buffer"
    r"|buffing"
    r"|(?:punch|stamping|printing) press|index(?:ing|er)|spindle|bandsaw|band saw|planer|tumbler|retread|dyno|resaw"
    r"|band mill)"
)
# These may as well name the works that a vehicle runs in, so they only bear out a trade, or a sign that is no mover.
_WORKS = re.compile(
    r"\b(?:rig|fixture|tester|mill|saw|strander|wrapper|positioner|table|drum|rolls?|flyer|lab|laboratory|mixer"
    r"|press)\b"
)
_NO_MOVERS = _phrases("carriage, tire, tyre, marine, forwarder, loader, baler, highway")
_WORKS_ON = _phrases(
    """make, makes, making, manufacture, manufactures, produce, produces, test, tests, testing, retread, retreads,
    service, weld, welds, paint, paints, balance, balances, spin, spins, flips, true, builds, grind, punch, refurbish,
    coat, sew, mold, print"""
)
# After a vehicle's name, these keep the brake on the vehicle.
_ITS_OWN = _phrases(
    "brake, braking, axle, drive, driveline, driveshaft, transmission, transaxle, hub, chassis, kit, mounted"
)
_WEB = re.compile(r"[0-9] ?pli\b|per inch|lb/in")
_OWNERS = _phrases("the, our, my, this, his, her, their, on, onto, behind")
_MOVES = _phrases(
    "trolley, dolly, bogie, shuttle, mobile, towed, towing, parking brake, park brake, passenger, rider, boat, "
    "marine, on rails, train"
)
_TRADES = _phrases(
    "industry, market, show, dealer, dealership, wrap, tarp, seat, upholstery, cover, decal, graphic, carpet, interior"
)
_WARES = _phrases("parts, components, film, fabric, labels, decals, tarps, covers, seats, products, gaskets, drums")
_WORKED_ON = _phrases("engine, motor, blade, reel, rim, part, component, brushe, broom")  # without their last "s"
_JOINS = _phrases("for, in, at, on, of, and, that, with, to, is, we, used, our, the, a, from, around, inside, through")
_FIRM = re.compile(
    r"\b(?:at|from|with|is|am|are|'m|'re) (?:[A-Z][\w'-]{0,20} (?:& )?){1,3}(?:[A-Z][\w'-]{0,20} )?(?:Inc|LLC|Ltd|Co"
    r"|Corp|Company|Works|Mfg"
    r"|Manufacturing|Industries|Systems|Equipment|Supply|Products|Services?)\b|\b[A-Z][a-z]{1,20} [Vv]an [A-Zd]"
    r"|\bVan [A-Z]"
)
_UNTICKED = re.compile(r"(?<![a-z])(?<![a-z] )(?:\( ?\)|\[ ?\]|[☐□○]) ?[A-Za-z]{3,12}")
_DENIALS = frozenset({"not", "no", "non", "isn't", "isnt", "never", "nor", "nothing", "neither", "without", "aren't"})
_BETWEEN = _phrases(
    "a, an, on, for, the, any, is, it, kind, sort, type, of, or, used, part, mounted, in, to, do, with, going, this, "
    "moving, road, mobile, be, vehicle, hoist, lift, application, being, gets, like, involved, really"
)
_WORD = re.compile(r"[a-z']{1,30}|[.,;:!?\n]")
_PHRASES = _VEHICLES | _PERHAPS | _LOADS | _HARMLESS
_BEGINNINGS = frozenset(phrase[:length] for phrase in _PHRASES for length in range(1, len(phrase) + 1))
_WHOLE = frozenset(phrase + ending for phrase in _PHRASES for ending in ("", "s", "es", "'s")) | {
    "buggies",
    "dollies",
    "lorries",
}
_FIRST_WORDS = _BEGINNINGS | _WHOLE
# A text with none of these words names no vehicle and no load.
NAMING_WORDS = _WHOLE | {end for phrase in _WHOLE for n in range(4, len(phrase)) for end in (phrase[:n], phrase[-n:])}


def classify(text: str) -> Classification:
    """
    >>> classify("Drive wheel brake on a forklift")
    Classification(vehicle='yes', evidence='forklift', holds_load=False)
    >>> classify("A winch. This is not a vehicle.")
    Classification(vehicle='no', evidence='', holds_load=True)
    """
    text = _UNTICKED.sub("", _FIRM.sub("", plain(text))).lower()
    words = _WORD.findall(text)
    sure, perhaps, holds_load, denied = "", "", False, False
    fixed = not _FIXED_MACHINES.isdisjoint(words)  # a speed in mph or a tire is then no sign of a vehicle
    mentions = cache(lambda pattern: bool(pattern.search(text)))
    at = 0
    while at < len(words):
        phrase, length = _phrase_at(words, at) if words[at] in _FIRST_WORDS else ("", 1)
        if not phrase:
            at += 1
            continue
        written = " ".join(words[at : at + length])
        qualifies = {
            *takewhile(lambda word: word.isalpha() and word not in _JOINS, words[at + length : at + length + 3])
        }
        if _is_denied(words, at, length):
            denied |= phrase in ("vehicle", "vehicular", "mobile", "mobileequipment")
        elif _is_beside_the_point(phrase, words, at, length, qualifies, mentions):
            pass
        elif phrase in _VEHICLES and not _PERHAPS_FIXED & qualifies and not _only_powers(words, at + length):
            sure = sure or written
            holds_load |= phrase in ("scissorlift", "boomlift") and "platform" in words[at : at + 30]
        elif phrase in _VEHICLES or phrase in _PERHAPS:
            perhaps = perhaps or written
        elif phrase in _LOADS:
            holds_load = True
        at += length
    if sure:
        return Classification("maybe" if denied or "stationary" in words else "yes", sure, holds_load)
    perhaps = "" if denied else (perhaps * (not fixed)) or sign_of_travel(text)
    return Classification("maybe" if perhaps else "no", perhaps, holds_load)


def _is_beside_the_point(
    phrase: str,
    words: list[str],
    at: int,
    length: int,
    qualifies: set[str],
    mentions: Callable[[re.Pattern[str]], bool],
) -> bool:
    """Whether a phrase is only of what serves a fixed machine, or of what that machine works on."""
    if _only_serves(words, at) or words[at + length : at + length + 1] == ["sized"]:
        return True
    if phrase in _LOADS:
        return False
    if _FIXED & qualifies or (phrase in _PERHAPS and _PERHAPS_FIXED & qualifies):
        return True
    if phrase not in _MOVES and _is_incidental(words, at, length) and mentions(_PLANT):
        return True
    if phrase not in _MOVES and _modifies(words, at, length) and mentions(_WEB):
        return True
    a_trade = (phrase in _NO_MOVERS or _is_a_product(words, at, length)) and not _ITS_OWN & qualifies
    return a_trade and (mentions(_PLANT) or mentions(_WORKS))


def is_plant(text: str) -> bool:
    """Whether lower-case words name a machine that stands still."""
    return bool(_PLANT.search(text))


def _phrase_at(words: list[str], at: int) -> tuple[str, int]:
    """The longest known phrase at a word, however it is spaced, hyphenated or made plural."""
    found, joined = ("", 1), ""
    for length, word in enumerate(words[at : at + 4], 1):
        joined += word.removesuffix("'s")
        for form in (joined, joined.removesuffix("s"), joined.removesuffix("es"), re.sub("ies$", "y", joined)):
            if (
                form in _PHRASES
                and (form == joined or len(word) > 3)
                and (form == joined or not joined.endswith("ares"))
            ):
                found = form, length
        if joined not in _BEGINNINGS:
            break
    return found


def _is_incidental(words: list[str], at: int, length: int) -> bool:
    """Whether it is a weak sign, a trade or a thing under test: "truck tarps", "parts for tractors", "mower test"."""
    name, after = (
        "".join(words[at : at + length]),
        [word.removesuffix("s") for word in words[at + length : at + length + 3]],
    )
    if "brake" in after or "mounted" in after[:1]:
        return False
    wares = "for" in words[max(0, at - 1) : at] and bool(_WARES.intersection(words[max(0, at - 3) : at]))
    wares |= bool(_WORKED_ON.intersection(after[:1]))
    weak = name in _PERHAPS or name.removesuffix("s") in _PERHAPS
    return weak or wares or bool(_TRADES.intersection(after[:1]) or {"test", "testing", "industry"} & {*after})


def _is_a_product(words: list[str], at: int, length: int) -> bool:
    """Whether it only says what kind of thing is made or tested: "we make truck tarps", "it spins a bike flywheel"."""
    before = [*takewhile(lambda word: word.isalpha() and word not in _JOINS - {"a"}, words[max(0, at - 3) : at][::-1])]
    return _modifies(words, at, length) and not _WORKS_ON.isdisjoint(before)


def _modifies(words: list[str], at: int, length: int) -> bool:
    """Whether it is the first of two nouns, as in "boat covers". After "the" or "our", the second may be a verb."""
    head = "".join(words[at + length : at + length + 1])
    singular = not words[at + length - 1].endswith("s") and _OWNERS.isdisjoint(words[max(0, at - 3) : at])
    return singular and head.isalpha() and head not in _JOINS and head.removesuffix("s") not in _ITS_OWN


def _only_powers(words: list[str], after: int) -> bool:
    """ "Tractor hydraulics" may feed any machine."""
    return words[after - 1] == "tractor" and "".join(words[after : after + 1]).startswith(("hyd", "pto", "remote"))


def _only_serves(words: list[str], at: int) -> bool:
    """Whether it is only how things reach the machine: "rolls are loaded by forklift"."""
    before = [*takewhile(str.isalpha, reversed(words[max(0, at - 9) : at]))]
    by = next((n for n, word in enumerate(before[:3]) if word in ("by", "with", "using")), None)
    return by is not None and bool(_SERVES.intersection(before[by:])) and "brake" not in before


def _is_denied(words: list[str], at: int, length: int) -> bool:
    following = words[at + length : at + length + 3]
    if following[:1] == ["application"]:
        following = following[1:]
    if following[:1] in ([":"], ["?"]) and following[1:2] in (["no"], ["n"], ["none"]):
        return True
    for word in reversed(words[max(0, at - 7) : at]):
        if word in _DENIALS or word not in _BETWEEN:
            return word in _DENIALS
    return False
