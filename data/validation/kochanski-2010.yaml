title: Kochanski (2010)
note: >-
  Amounts in EUR million. A Gompertz-Makeham fit stands in for the paper's life table, DAV 2008 T.
inputs: complete
set: {simulation.paths: 4096, simulation.years: 9, solvency.single_equivalent_scenario: false}
runs:
  single: {scenario: unit-linked-single, set: {solvency.single_equivalent_scenario: true}}
  single_dynamic: {scenario: unit-linked-single, set: {lapse.dynamic.two_runs: true}}
  single_15: {scenario: unit-linked-single, set: {policies.term: 15}}
  single_45: {scenario: unit-linked-single, set: {policies.term: 45}}
  single_half: {scenario: unit-linked-single, set: {lapse.scale: 0.5}}
  single_more: {scenario: unit-linked-single, set: {lapse.scale: 1.5}}
  regular: {scenario: unit-linked-regular, set: {solvency.single_equivalent_scenario: true}}
  regular_dynamic: {scenario: unit-linked-regular, set: {lapse.dynamic.two_runs: true}}
  regular_15: {scenario: unit-linked-regular, set: {policies.term: 15}}
  regular_45: {scenario: unit-linked-regular, set: {policies.term: 45}}
  regular_half: {scenario: unit-linked-regular, set: {lapse.scale: 0.5}}
  regular_more: {scenario: unit-linked-regular, set: {lapse.scale: 1.5}}
causes:
  life_table: The risk result and the mortality module depend on the life table, which we may not ship.
figures:
  - {name: "Single: PVFP", published: 39.69, ours: single.pvfp / 1e6}
  - {name: "Single: PVFP gross", published: 78.02, ours: single.pvfp_gross / 1e6}
  - {name: "Single: BSCR", published: 28.64, ours: single.bscr / 1e6}
  - {name: "Single: nSCR", published: 14.86, ours: single.nscr / 1e6}
  - {name: "Single: SCR", published: 14.98, ours: single.scr / 1e6}
  - {name: "Single: solvency ratio", published: 265.0%, ours: single.solvency_ratio}
  - {name: "Single: gross PVFP from risk", published: 2.39, ours: single.pvfp_risk_gross / 1e6}
  - {name: "Single: gross PVFP from penalties", published: 14.61, ours: single.pvfp_penalties_gross / 1e6}
  - {name: "Single: gross PVFP from kickbacks", published: 62.08, ours: single.pvfp_kickbacks_gross / 1e6}
  - {name: "Single: net equity module", published: 12.66, ours: single.scr_equity / 1e6}
  - {name: "Single: net interest module", published: 0.00, ours: single.scr_interest / 1e6}
  - {name: "Single: net mortality module", published: 0.13, ours: single.scr_mortality / 1e6}
  - {name: "Single: net lapse module", published: 4.85, ours: single.scr_lapse / 1e6}
  - {name: "Single: net expense module", published: 0.68, ours: single.scr_expense / 1e6}
  - {name: "Single: equity reduction factor", published: 0.936, ours: single.reduction_factor_equity}
  - {name: "Single: interest reduction factor", published: 0.011, ours: single.reduction_factor_interest}
  - {name: "Single: lapse reduction factor", published: 0.570, ours: single.reduction_factor_lapse}
  - {name: "Single: joint scenario against BSCR", published: -4.51%, ours: single.ses_deviation_gross}
  - {name: "Single: joint scenario against nSCR", published: -4.79%, ours: single.ses_deviation}
  - {name: "Single: SCR at average lapses against dynamic", published: -3.20%, ours: "single_dynamic.scr:change"}
  - {name: "Single: PVFP likewise", published: -1.04%, ours: "single_dynamic.pvfp:change"}
  - {name: "Single: market module likewise", published: -3.99%, ours: "single_dynamic.scr_market:change"}
  - {name: "Single: average dynamic lapse rate in year 1", published: 10.94%, ours: single_dynamic.average_lapse_rate@1}
  - {name: "Single: the same in year 2", published: 10.14%, ours: single_dynamic.average_lapse_rate@2}
  - {name: "Single: the same in year 9", published: 2.26%, ours: single_dynamic.average_lapse_rate@9}
  - {name: "Single: PVFP at a term of 15", published: 28.27, ours: single_15.pvfp / 1e6}
  - {name: "Single: SCR at a term of 15", published: 9.53, ours: single_15.scr / 1e6}
  - {name: "Single: SCR at a term of 45", published: 18.78, ours: single_45.scr / 1e6}
  - {name: "Single: SCR at lapses x 0.5", published: 17.61, ours: single_half.scr / 1e6}
  - {name: "Single: SCR at lapses x 1.5", published: 13.27, ours: single_more.scr / 1e6}
  - {name: "Single: net lapse module at lapses x 0.5", published: 5.55, ours: single_half.scr_lapse / 1e6}
  - {name: "Regular: PVFP", published: 40.00, ours: regular.pvfp / 1e6}
  - {name: "Regular: PVFP gross", published: 74.57, ours: regular.pvfp_gross / 1e6}
  - {name: "Regular: BSCR", published: 27.37, ours: regular.bscr / 1e6}
  - {name: "Regular: nSCR", published: 14.70, ours: regular.nscr / 1e6}
  - {name: "Regular: SCR", published: 14.82, ours: regular.scr / 1e6}
  - {name: "Regular: solvency ratio", published: 269.9%, ours: regular.solvency_ratio}
  - {name: "Regular: gross PVFP from risk", published: 4.68, ours: regular.pvfp_risk_gross / 1e6, miss: life_table}
  - {name: "Regular: gross PVFP from penalties", published: 0.72, ours: regular.pvfp_penalties_gross / 1e6}
  - {name: "Regular: gross PVFP from kickbacks", published: 15.26, ours: regular.pvfp_kickbacks_gross / 1e6}
  - {name: "Regular: net equity module", published: 0.08, ours: regular.scr_equity / 1e6}
  - {name: "Regular: net interest module", published: 5.79, ours: regular.scr_interest / 1e6}
  - {name: "Regular: net mortality module", published: 0.30, ours: regular.scr_mortality / 1e6, miss: life_table}
  - {name: "Regular: net lapse module", published: 11.75, ours: regular.scr_lapse / 1e6}
  - {name: "Regular: net expense module", published: 0.74, ours: regular.scr_expense / 1e6}
  - {name: "Regular: equity reduction factor", published: 0.008, ours: regular.reduction_factor_equity}
  - {name: "Regular: interest reduction factor", published: 0.612, ours: regular.reduction_factor_interest}
  - {name: "Regular: lapse reduction factor", published: 0.917, ours: regular.reduction_factor_lapse}
  - {name: "Regular: joint scenario against BSCR", published: -6.41%, ours: regular.ses_deviation_gross}
  - {name: "Regular: joint scenario against nSCR", published: -6.28%, ours: regular.ses_deviation}
  - {name: "Regular: SCR at average lapses against dynamic", published: 0.52%, ours: "regular_dynamic.scr:change"}
  - {name: "Regular: PVFP likewise", published: -0.84%, ours: "regular_dynamic.pvfp:change"}
  - {name: "Regular: market module likewise", published: 2.32%, ours: "regular_dynamic.scr_market:change"}
  - {name: "Regular: average dynamic lapse rate in year 1", published: 10.94%, ours: regular_dynamic.average_lapse_rate@1}
  - {name: "Regular: the same in year 2", published: 10.14%, ours: regular_dynamic.average_lapse_rate@2}
  - {name: "Regular: the same in year 9", published: 2.26%, ours: regular_dynamic.average_lapse_rate@9}
  - {name: "Regular: SCR at a term of 15", published: 4.84, ours: regular_15.scr / 1e6}
  - {name: "Regular: SCR at a term of 45", published: 23.27, ours: regular_45.scr / 1e6}
  - {name: "Regular: SCR at lapses x 0.5", published: 19.52, ours: regular_half.scr / 1e6}
  - {name: "Regular: SCR at lapses x 1.5", published: 13.11, ours: regular_more.scr / 1e6}
  - {name: "Regular: net lapse module at lapses x 0.5", published: 14.88, ours: regular_half.scr_lapse / 1e6}
