// Starts plan.html: shows the presentation that it holds, and offers it for printing.

import { offerPrint } from "./paper/instructions.js";
import { planView } from "./screen/plan-view.js";

const presentation = JSON.parse(document.getElementById("data").textContent);
planView(document.getElementById("plan")).show(presentation);
offerPrint(presentation);
document.getElementById("print").onclick = () => print();
