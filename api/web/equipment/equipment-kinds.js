// The fields of containers and of pallets. `section` says where the form shows each. The fields in
// `keptWithAnother` are about the shipment, so they stay when another preset is chosen.

const field = (section) => (path, label, kind = "length", properties = {}) => ({ section, path, label, kind, properties });
const [own, main, rate, body, gauge, door, free, axles, more, part] =
  ["own", "main", "rate", "Body and floor", "Out of gauge, on an open top or a flat", "Door", "Kept free", "Balance, and axles if no vehicle is given", "Use", ""].map(field);

const ANY = { placeholder: "Any" };
const ZERO = { placeholder: "0" };
const NEEDED = { required: true };
const SIGNED = { min: -Infinity, inputMode: "text" };

export const OBSTACLE_FIELDS = [
  part("x", "From the front", "length", NEEDED),
  part("y", "From the left", "length", NEEDED),
  part("z", "Above the floor", "length", NEEDED),
  part("dx", "Obstacle length", "length", NEEDED),
  part("dy", "Obstacle width", "length", NEEDED),
  part("dz", "Obstacle height", "length", NEEDED),
  part("weight", "Obstacle weight", "weight", ZERO),
  part("bears", "Boxes may rest on it", "flag"),
];

export const CONTOUR = { path: "contour", label: "Contour", fields: [part("0", "Corner, from the left", "length", NEEDED), part("1", "Corner's height", "length", NEEDED)] };

export const AXLE_FIELDS = [
  part("id", undefined, "text"),
  part("empty", "Empty weight", "weight", NEEDED),
  part("max_total", "Loaded limit", "weight", NEEDED),
  part("x", "Position", "length", { ...SIGNED, ...NEEDED }),
  part("min_share", "Least share", "number", { max: 1, ...ZERO }),
];
export const KINGPIN = part("vehicle.kingpin", "Kingpin's position", "length", { ...SIGNED, ...NEEDED });
export const GROSS = part("vehicle.max_gross", "Gross weight limit", "weight", ANY);
export const VEHICLE_FIELDS = [part("vehicle.preset", "Vehicle", "text"), KINGPIN, GROSS, { path: "vehicle.axles", label: "The vehicle's axles", fields: AXLE_FIELDS }];

export const axleNames = (count) => (count > 2 ? ["Steer", "Drive", "Trailer"] : ["Front", "Rear"]);

const BODIES = [
  ["", "As usual"],
  ["box", "Box: loaded from the rear"],
  ["curtain", "Curtains: also from the sides"],
  ["open_top", "Open top: also from above"],
  ["flat", "Flat: from everywhere"],
];

export const CONTAINERS = {
  key: "containers",
  label: "Container",
  addText: "Add a kind of container",
  moreText: "Door, room to keep free, body, floor, balance, obstacles, out of gauge, contour",
  usual: "40hc",
  offers: (_preset) => true,
  longestUsualMetres: 30,
  keptWithAnother: ["cost", "rate", "quantity", "clearance", "max_offset"],
  fields: [
    own("id", "Name", "text", { placeholder: "Such as van" }),
    own("length", "Length"),
    own("width", "Width"),
    own("height", "Height"),
    main("max_weight", "Payload", "weight", ANY),
    main("cost", "Cost of each", "number"),
    main("quantity", "Available", "count", ANY),
    rate("rate.per_m3", "Rate per m³", "number"),
    rate("rate.per_tonne", "Rate per 1,000 kg", "number"),
    rate("rate.per_floor_metre", "Rate per floor metre", "number"),
    { ...body("body", "Body", "text"), choices: BODIES },
    body("max_line_load", "Floor bears, per metre of length", "weight", ANY),
    gauge("out_of_gauge.width", "Past each side", "length", ZERO),
    gauge("out_of_gauge.height", "Above the top", "length", ZERO),
    door("door.width", "Door width"),
    door("door.height", "Door height"),
    door("door.depth", "Depth of its header"),
    free("clearance.length", "Free at the door", "length", ZERO),
    free("clearance.width", "Free across", "length", ZERO),
    free("clearance.height", "Free under the roof", "length", ZERO),
    axles("axles.front.x", "Front axle, from the front wall", "length", SIGNED),
    axles("axles.front.max_load", "Cargo on the front axle", "weight"),
    axles("axles.rear.x", "Rear axle, from the front wall", "length", SIGNED),
    axles("axles.rear.max_load", "Cargo on the rear axle", "weight"),
    axles("max_offset", "Most off centre (0 to 1)", "number", { max: 1, ...ANY }),
    CONTOUR,
    { path: "obstacles", label: "Obstacles", fields: OBSTACLE_FIELDS },
    ...VEHICLE_FIELDS,
  ],
};

export const PALLETS = {
  key: "pallets",
  label: "Pallet",
  addText: "Add a kind of pallet",
  moreText: "Deck, overhang, number available, cage",
  usual: "eur-pallet",
  offers: (preset) => "deck_height" in preset,
  longestUsualMetres: 7,
  keptWithAnother: ["height", "max_weight", "stackable", "overhang", "quantity"],
  fields: [
    own("id", "Pallet name", "text"),
    own("length", "Deck length"),
    own("width", "Deck width"),
    own("deck_height", "Deck height", "length", ZERO),
    own("tare", "Tare", "weight", ZERO),
    main("height", "Load height"),
    main("max_weight", "Max load", "weight", ANY),
    main("stackable", "Pallets stack", "flag"),
    more("overhang", "Overhang on each side", "length", ZERO),
    more("quantity", "Pallets available", "count", ANY),
    more("cage", "A cage, with walls", "flag"),
  ],
};

/** What takes up room or payload is rounded up, and a limit down. */
export const roundsUp = (path) => /^(clearance|deck_height|tare|weight|empty|d[xyz])/.test(path);

export const isPriced = ({ cost, rate }) => cost !== undefined || rate !== undefined;

/** Beside a rate, the cost is the least that is charged. */
export const costLabel = (line) => (line.rate ? "Minimum charge" : "Cost of each");

/** Each group of presets, in the order on offer, with the field that tells its members. The others go by road. */
const GROUPS = { "Sea containers": "max_line_load", "Flat racks and open tops": "out_of_gauge", "Road": undefined, "Air": "contour", "Pallets and cages": "deck_height" };

/** Pairs of a group's name and its presets. */
export function inGroups(presets) {
  const groupOf = (preset) => Object.keys(GROUPS).findLast((name) => GROUPS[name] in preset) ?? "Road";
  return Object.keys(GROUPS).map((name) => [name, presets.filter((preset) => groupOf(preset) === name)]).filter(([, members]) => members.length);
}

export const presetOf = (line, presets) => presets.find(({ name }) => name === line.preset);
