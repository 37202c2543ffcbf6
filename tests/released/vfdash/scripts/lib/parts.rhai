export const UNIT = "%";

fn meter(name, load) {
    row([text(name).font("tiny"), bar(load).height(6)])
}
