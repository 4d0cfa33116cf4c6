# A made-up feeder. docs/vessel-profile.md has every key.
name: Aurora
imo: 1234567
call_sign: ZZAU1
carrier: SLT

defaults:
  under:
    rows: 0-6
    tiers: 2-8
    max_weight_t: 120
    max_weight_20_t: 100
    max_height_m: 11.3
  on:
    rows: 0-8
    tiers: 82-88
    max_weight_t: 90
    max_weight_20_t: 60
    max_height_m: 11.6

locations:
  # The bow: a lone 20' bay, so the 40' bays run 04, 08, 12 …
  - {bays: 1, deck: under, rows: 0-2, tiers: 4-8}

  # The hull narrows: the outer stacks start higher, and rows 03 and 04 have a step in the floor.
  - bays: 4
    deck: under
    stacks:
      - {rows: 5-6, tiers: 6-8}
    cells:
      - {rows: 3-4, tiers: 2, slots: aft}
  - {bays: 4, deck: on, rows: 0-6, tiers: 82-86, max_height_m: 8.7}

  - {bays: 8-16, deck: under}
  - bays: 8-12
    deck: on
    cells:
      - {tiers: 86-88, fits: [45, pallet_wide]}

  # Reefers stow aft.
  - bays: 20
    deck: under
    forbids: [1, 2.1, 5.2]
    cells:
      - {rows: 0-4, tiers: 2-4, plugs: aft}
  - bays: 16-20
    deck: on
    cells:
      - {rows: 0-6, tiers: 82, plugs: aft}

  # Above the engine room there is only deck, and it starts a tier lower.
  - {bays: 24, deck: on, tiers: 80-86}
