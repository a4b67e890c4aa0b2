extends: sharp-rise
description: The sharp rise with the German industry's lapse law and the interest reserve.
lapse: {model: gdv}
valuation:
  interest_reserve: {method: corridor}
