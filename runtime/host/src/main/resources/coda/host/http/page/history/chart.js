// A chart of a reading over time.

/** `pattern` has `_` for the value, as in `temperature(hall_thermometer, _)`. */
export const Chart = () => null;
