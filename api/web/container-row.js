// The controls for one kind of container.

import { amount, element, hint, labelled, select } from "./dom.js";
import { GRAMS, LENGTH_UNITS } from "./units.js";
import { number, sizesOf } from "./words.js";

export const FROM_FILE = "";
const OWN_SIZES = "own";
const SIDES = ["Length", "Width", "Height"];

const unitSelect = (units, value) =>
  Object.assign(select({}, units.map((name) => [name, name])), { value });

const describe = (preset) =>
  `${sizesOf(preset)} ${preset.units.length} inside, up to ${number(preset.max_weight)} ${preset.units.weight}`;

export function containerRow(presets, initial) {
  const kind = select({}, [
    ...presets.map(({ name, description }) => [name, description]),
    [OWN_SIZES, "Own sizes…"],
    [FROM_FILE, "As the file says"],
  ]);
  const figures = hint();
  const name = element("input", { placeholder: "Optional, such as van", maxLength: 200 });
  const sizes = SIDES.map(() => amount({ required: true }));
  const lengthUnit = unitSelect(LENGTH_UNITS, "cm");
  const own = element(
    "fieldset",
    { className: "own-sizes" },
    labelled("Name", name),
    SIDES.map((side, index) => labelled(side, sizes[index])),
    labelled("Unit", lengthUnit),
  );
  const payload = amount();
  const payloadUnit = unitSelect(["kg", "t", "lb"], "kg");
  const cost = amount();
  const quantity = amount({ min: 1, step: 1, placeholder: "Any" });
  const limits = element(
    "fieldset",
    {},
    labelled("Payload", payload),
    labelled("Payload unit", payloadUnit),
    labelled("Cost of each", cost),
    labelled("Available", quantity),
  );

  /** Shows the controls that suit the kind, given what all the rows say. */
  function review({ isAlone, hasCosts }) {
    const preset = presets.find((each) => each.name === kind.value);
    Object.assign(figures, { textContent: preset ? describe(preset) : "", hidden: !preset });
    own.hidden = own.disabled = kind.value !== OWN_SIZES;
    limits.hidden = limits.disabled = kind.value === FROM_FILE;
    payload.placeholder = preset ? "As above" : "Any";
    cost.required = hasCosts;
    // Chosen containers replace the file's, so the two cannot be mixed.
    kind.lastChild.disabled = !isAlone;
  }

  /** The fields of a request's container that the form's `container` has no words for. */
  function terms(units) {
    const scale = GRAMS[payloadUnit.value] / GRAMS[units.weight];
    return {
      ...(!own.disabled && name.value.trim() && { id: name.value.trim() }),
      ...(payload.value && { max_weight: Number((payload.valueAsNumber * scale).toPrecision(15)) }),
      ...(cost.value && { cost: cost.valueAsNumber }),
      ...(quantity.value && { quantity: quantity.valueAsNumber }),
    };
  }

  kind.value = initial;
  const ownSizes = () => sizes.map((size) => size.value).join("x") + lengthUnit.value;
  return {
    controls: [labelled("Container", kind), figures, own, limits],
    value: () => (kind.value === OWN_SIZES ? ownSizes() : kind.value),
    hasCost: () => cost.value !== "",
    hasTerms: () => [name, payload, cost, quantity].some(({ value }) => value !== ""),
    kind,
    review,
    terms,
  };
}
