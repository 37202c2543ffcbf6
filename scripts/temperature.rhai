// The processor's temperature and its history. Option: `fahrenheit = true`.
let degrees = temperature.cpu ?? temperature.highest;
if degrees == () { return; }

let reading = if options.fahrenheit == true { fahrenheit(degrees) } else { celsius(degrees) };
row([
    text(reading).font("large").valign("middle"),
    graph(history("degrees", degrees, 5)).scale(20, 110),
]).gap(4, 1)
