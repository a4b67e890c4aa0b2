# Short names of our own for the rows and columns of templates.csv, which head them in report.xlsx.
S.02.01.02:
  {title: Balance sheet, C0010: Solvency II value, R0040: Deferred tax assets, R0070: Investments, R0080: Property, R0090: Participations,
   R0100: Equities, R0110: Listed equities, R0120: Unlisted equities, R0130: Bonds, R0140: Government bonds, R0150: Corporate bonds,
   R0180: Investment funds, R0190: Derivatives held as assets, R0220: Unit-linked assets, R0230: Loans and mortgages, R0250: Mortgages to individuals,
   R0260: Other loans, R0270: Reinsurance recoverables, R0360: Insurance receivables, R0410: Cash, R0500: Total assets,
   R0600: Life provisions without unit-linked, R0650: Life provisions without health and unit-linked, R0670: Their best estimate,
   R0680: Their risk margin, R0690: Unit-linked provisions, R0710: Their best estimate, R0720: Their risk margin, R0780: Deferred tax liabilities,
   R0790: Derivatives held as liabilities, R0800: Bank debt, R0850: Subordinated debt, R0870: Subordinated debt in own funds,
   R0900: Total liabilities, R1000: Excess of assets over liabilities}
S.12.01.02:
  {title: Life provisions, C0020: With profits, C0030: Unit-linked, C0040: Unit-linked without guarantees, C0050: Unit-linked with guarantees,
   C0060: Other life, C0070: Other life without options, C0150: Total, R0030: Gross best estimate, R0080: Reinsurance recoverables,
   R0090: Net best estimate, R0100: Risk margin, R0120: Transitional deduction, R0200: Technical provisions}
S.22.01.21:
  {title: Long-term measures, C0010: With all measures, C0030: Without the transitional on provisions, C0050: Without the transitional on rates,
   C0070: Without the volatility adjustment, C0090: Without the matching adjustment, R0010: Technical provisions, R0020: Basic own funds,
   R0050: Own funds eligible for the SCR, R0090: SCR, R0100: Own funds eligible for the MCR, R0110: MCR}
S.23.01.01:
  {title: Own funds, C0010: Total, C0020: Unrestricted tier 1, C0030: Restricted tier 1, C0040: Tier 2, C0050: Tier 3, C0060: Reconciliation,
   R0010: Share capital, R0030: Share premium, R0070: Surplus funds, R0130: Reconciliation reserve, R0140: Subordinated debt,
   R0160: Net deferred tax assets, R0290: Basic own funds, R0500: Available for the SCR, R0510: Available for the MCR, R0540: Eligible for the SCR,
   R0550: Eligible for the MCR, R0580: SCR, R0600: MCR, R0620: Ratio to the SCR, R0640: Ratio to the MCR, R0700: Excess of assets over liabilities,
   R0710: Own shares, R0720: Foreseeable dividends, R0730: Other basic own funds, R0760: Reconciliation reserve}
S.25.01.21:
  {title: SCR, C0100: Amount, C0110: Gross charge, C0130: Absorption by taxes, R0010: Market risk, R0020: Counterparty default risk,
   R0030: Life underwriting risk, R0060: Diversification, R0100: Basic SCR, R0130: Operational risk, R0140: Absorbed by technical provisions,
   R0150: Absorbed by deferred taxes, R0200: SCR before any add-on, R0220: SCR, R0640: Absorbed by deferred taxes,
   R0650: By reversing deferred tax liabilities, R0660: By future taxable profit, R0690: The most that taxes could absorb}
S.26.01.01:
  {title: Market risk, C0020: Assets before, C0030: Liabilities before, C0040: Assets after, C0050: Net liabilities after, C0060: Net charge,
   C0070: Gross liabilities after, C0080: Gross charge, R0100: Interest rates, R0110: Rates down, R0120: Rates up, R0200: Equities,
   R0210: Type 1 equities, R0250: Type 2 equities, R0300: Property, R0400: Spreads, R0410: Bonds and loans, R0500: Concentration,
   R0600: Currencies, R0610: Currencies up, R0620: Currencies down, R0700: Diversification, R0800: Market risk}
S.26.03.01:
  {title: Life risk, C0020: Assets before, C0030: Liabilities before, C0040: Assets after, C0050: Net liabilities after, C0060: Net charge,
   C0070: Gross liabilities after, C0080: Gross charge, R0100: Mortality, R0200: Longevity, R0300: Disability, R0400: Lapses, R0410: More lapses,
   R0420: Fewer lapses, R0430: Mass lapse, R0500: Expenses, R0600: Revision, R0700: Catastrophe, R0800: Diversification, R0900: Life underwriting risk}
S.28.01.01:
  {title: MCR, C0040: Life result, C0050: Best estimate, C0060: Capital at risk, C0070: Amount, R0200: Linear formula for life business,
   R0210: Guaranteed benefits with profits, R0220: Discretionary benefits, R0230: Unit-linked, R0240: Other life, R0250: Capital at risk,
   R0300: Linear MCR, R0310: SCR, R0320: Cap, R0330: Floor, R0340: Combined MCR, R0350: Absolute floor, R0400: MCR}
