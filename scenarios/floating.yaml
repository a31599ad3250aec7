# 30 floating turbines of 15 MW, towed to port for major replacements.
format: 1
name: Floating farm
description: >-
  No jack-up can stand in this depth. For a major replacement, two tugs take the turbine to the
  port's one berth and bring it back.
assumptions:
  - Every figure with no source beside it is illustrative.
  - The weather is the norfolk model, scaled up for open sea.
currency: GBP
start: 2030-01-01
years: 25
price_per_mwh: 140

site: {distance_km: 45, berths: 1}
weather: {model: norfolk, mean_wind_ms: 8.0, mean_wave_m: 1.5}
farm:
  name: floating
  turbines: 30
  rated_mw: 15
  hub_height_m: 150
  power_curve: IEA_Reference_15MW_240
  wake_loss: 0.06
  electrical_loss: 0.02
grid: {turbines_per_string: 5, transformers: 2, export_cables: 1}

failures:
  remote reset: {per_year: 7, repair_hours: 2}
  minor repair: {per_year: 6, repair_hours: 6, technicians: 2, vessel: ctv, materials: 2500}
  major repair: {per_year: 0.5, repair_hours: 24, technicians: 4, vessel: ctv, materials: 40000}
  mooring line: {per_year: 0.04, repair_hours: 30, capacity_lost: 0.5, vessel: tug, materials: 250000}
  major replacement:
    per_year: 0.06
    repair_hours: 90
    technicians: 6
    vessel: tug
    support_vessel: escort tug
    materials: 1200000
    tow: {speed_kn: 3, disconnect_hours: 16, reconnect_hours: 20}
  # Cables and transformers as in north-sea, which gives the sources.
  array cable repair: {asset: array_cable, per_year: 0.025, repair_hours: 240, repair_cv: 0.5, vessel: cable ship, materials: 32000}
  array cable fault: {asset: array_cable, per_year: 0.016, repair_hours: 360, repair_cv: 0.5, vessel: cable ship, materials: 232000}
  export cable fault: {asset: export_cable, per_year: 0.02, organisation_hours: 1080, repair_hours: 480, repair_cv: 0.5, vessel: cable ship, materials: 6000000}
  transformer minor repair: {asset: transformer, per_year: 0.2, repair_hours: 12, technicians: 3, vessel: ctv, materials: 2100}
  transformer major repair: {asset: transformer, per_year: 0.01, repair_hours: 60, technicians: 4, vessel: ctv, materials: 105000}
services:
  annual service: {every_months: 12, window: {start: 1 April, end: 30 September}, work_hours: 60, technicians: 3, vessel: ctv, materials: 20000}

vessels:
  ctv: {count: 2, speed_kn: 24, seats: 12, transfer_minutes: 20, max_wave_m: 1.8, transit_max_wave_m: 2.5, day_rate: 3800}
  tug:
    <<: &tug {speed_kn: 12, max_teams: 1, max_wave_m: 2, max_wind_ms: 14, own_technicians: true, shift: {hours: 24}}
    day_rate: 55000
    charter: {mobilisation_days: 7, mobilisation_cost: 120000}
  escort tug:
    <<: *tug
    day_rate: 20000
    charter: {mobilisation_days: 7, mobilisation_cost: 40000}
  cable ship:  # as in north-sea
    speed_kn: 14
    max_teams: 1
    transfer_minutes: 120
    min_work_hours: 6
    max_wave_m: 2
    day_rate: 186000
    stays_offshore: true
    own_technicians: true
    shift: {hours: 24}
    charter: {mobilisation_days: 30, mobilisation_cost: 480000}
crew: {technicians: 18, annual_cost: 85000, shift: {start: "07:00", hours: 12}}
fixed_costs_per_year:  # NREL's floating case in WOMBAT 0.13, for 450 MW, at 1.3 dollars to the pound
  management and onshore support: 8100000
  control centre: 590000
  seabed lease and fees: 930000
  insurance: 6200000
  repair berth: 230000  # NREL's yearly port fee in its fixed-bottom case
