"""A seeded model of a building, in the terms of the Brick schema."""

import random

PREFIXES = """@prefix brick: <https://brickschema.org/schema/Brick#> .
@prefix site: <http://example.org/site/> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .

"""
POINTS = ["Zone_Air_Temperature_Sensor", "Zone_Air_Temperature_Setpoint", "CO2_Sensor", "Damper_Position_Command"]
TRIPLES_OF_A_ROOM = 32
ROOMS_OF_A_FLOOR = 25
# Each breaks another kind of constraint. `#` is the number of the room.
MISTAKES = [
    "site:vav# brick:hasPoint site:room#",
    "site:vav# brick:hasLocation site:point#_0",
    "site:point#_1 brick:hasLocation site:room#",
    "site:point#_2 brick:isPointOf site:point#_3",
    'site:room# brick:hasPart "window"',
    'site:vav# brick:operationalStageCount [ brick:value "two" ]',
    "site:vav# brick:currentFlowType [ brick:value 3 ]",
    'site:point#_0 brick:timestamp "noon"',
    "site:room# a brick:Sensor",
    "site:room# brick:grossArea [ brick:value 12.5 ]",
]


def building(triples: int, mistakes: int = 0) -> str:
    """Turtle of about this many triples, with this many statements that Brick's shapes forbid."""
    rng, rooms = random.Random(1), triples // TRIPLES_OF_A_ROOM
    statements = ["site:building a brick:Building"]
    for room in range(rooms):
        floor = room // ROOMS_OF_A_FLOOR
        if room % ROOMS_OF_A_FLOOR == 0:
            statements.append(f"site:floor{floor} a brick:Floor ; brick:isPartOf site:building")
            statements.append(f"site:ahu{floor} a brick:Air_Handling_Unit ; brick:hasLocation site:floor{floor}")
        statements.append(f"""site:room{room} a brick:{rng.choice(["Office", "Laboratory", "Conference_Room"])} ;
    rdfs:label "Room {room}" ;
    brick:isPartOf site:floor{floor}, site:zone{room}""")
        statements.append(f'site:zone{room} a brick:HVAC_Zone ; rdfs:label "Zone {room}"')
        statements.append(f"""site:vav{room} a brick:Variable_Air_Volume_Box ;
    rdfs:label "Box {room}" ;
    brick:hasLocation site:room{room} ;
    brick:isFedBy site:ahu{floor} ;
    brick:feeds site:zone{room} ;
    brick:hasPoint site:point{room}_0""")
        statements.extend(
            f"""site:point{room}_{index} a brick:{kind} ;
    rdfs:label "{kind.replace("_", " ")} {room}" ;
    rdfs:comment "Channel {rng.randrange(10_000)}" ;
    rdfs:seeAlso site:manual{index} ;
    brick:isPointOf site:vav{room}"""
            for index, kind in enumerate(POINTS)
        )
    for turn, room in enumerate(rng.sample(range(rooms), mistakes)):
        statements.append(MISTAKES[turn % len(MISTAKES)].replace("#", str(room)))
    return PREFIXES + "".join(f"{statement} .\n\n" for statement in statements)
