# Materials. The textbook model takes resistivity for DC and conductivity for the skin effect,
# although the two are not reciprocals; the physical model takes conductivity alone.
conductors:
  silver: {resistivity_ohm_mm2_m: 0.016, conductivity_ms_m: 62.5, reference: &course "Railway telecom course tables"}
  copper: {resistivity_ohm_mm2_m: 0.0175, conductivity_ms_m: 58, reference: *course}
  gold: {resistivity_ohm_mm2_m: 0.022, conductivity_ms_m: 45.5, reference: *course}
  aluminum: {resistivity_ohm_mm2_m: 0.0292, conductivity_ms_m: 37, reference: *course}
  steel:
    {resistivity_ohm_mm2_m: 0.137, conductivity_ms_m: 7.69, permeability: 100, reference: *course,
     unchecked: "the permeability is assumed"}
  copper-clad-steel:
    {resistivity_ohm_mm2_m: 0.0506, conductivity_ms_m: 58, core: steel, cladding_share: 0.25,
     reference: "Copper over steel; the share of copper suits Belden's RG-59 figures at 1 MHz",
     unchecked: "the share of copper is assumed"}
  copper-clad-aluminum:
    {resistivity_ohm_mm2_m: 0.0274, conductivity_ms_m: 58, core: aluminum, cladding_share: 0.1,
     reference: "Copper over aluminum", unchecked: "the share of copper is assumed"}

# Each figure is the middle of the range in the course's table.
insulations:
  pp: {description: polypropylene, permittivity: 2.3, loss_tangent: 0.00035, reference: *course}
  pvc: {description: polyvinyl chloride, permittivity: 3.6, loss_tangent: 0.02, reference: *course}
  pva: {description: PVA, permittivity: 3.1, loss_tangent: 0.0025, reference: *course}
  polystyrene: {description: polystyrene, permittivity: 2.6, loss_tangent: 0.00055, reference: *course}
  ldpe: &pe {description: solid polyethylene, permittivity: 2.25, loss_tangent: 0.00025, reference: *course}
  pe: *pe
  hdpe: {description: high-density polyethylene, permittivity: 2.35, loss_tangent: 0.0005, reference: *course}
  gas-foamed-pe: &foam
    {description: gas-foamed polyethylene, permittivity: 1.405, loss_tangent: 0.000104, reference: *course}
  foam-pe: *foam
  chemically-foamed-pe:
    {description: chemically foamed polyethylene, permittivity: 1.65, loss_tangent: 0.000575, reference: *course}
  ptfe: {description: PTFE, permittivity: 2.02, loss_tangent: 0.0002, reference: *course}
  styroflex-cord:
    {description: styroflex cord, permittivity: 1.25, loss_tangent: 0.00035, with_air: true, reference: *course}
  paper-cord:
    {description: paper cord, permittivity: 1.35, loss_tangent: 0.01675, with_air: true, reference: *course}
  paper-pulp:
    {description: paper pulp, permittivity: 1.65, loss_tangent: 0.00265, with_air: true, reference: *course}
  paper-and-air:
    {description: paper and air, permittivity: 1.55, loss_tangent: 0.01675, with_air: true, reference: *course,
     unchecked: "the loss tangent is assumed to be paper cord's"}
  air:
    {description: air, permittivity: 1.00055, loss_tangent: 0, with_air: true, reference: *course,
     unchecked: "the loss tangent is assumed"}

# The course's material dispersion of silica, by wavelength in nm. Its sign is opposite to ITU's.
silica_dispersion_ps_nm_km:
  {700: 189.58, 800: 114.875, 900: 73.985, 1000: 46.584, 1100: 26.743, 1200: 12.175, 1300: 0.456,
   1400: -8.999, 1500: -16.651, 1600: -23.375, 1700: -29.251, 1800: -34.574, 1900: -39.54,
   2000: -44.67, 2100: -49.137, 2200: -54.069, 2300: -58.847}
