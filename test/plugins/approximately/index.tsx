import { plugin } from "ts-wheels";
import { roughly } from "./roughly.js";

export default plugin({
  name: "Approximately",
  mixin: {
    global: { roughly },
    view: {
      timeAgoInWords(...args) {
        return `${this.core.timeAgoInWords(...args)} (approximately)`;
      },
      Estimate({ of }: { of: number }) {
        return <data value={of}>about {roughly(of)}</data>;
      },
    },
    controller: {
      renderEstimate(number: number) {
        return this.renderText(`about ${roughly(number)}`);
      },
    },
    model: {
      describe() {
        return `${this.constructor.name} ${String(this.key())}, more or less`;
      },
    },
    modelClass: {
      async roughCount() {
        return roughly(await this.query().resultSize());
      },
    },
  },
  page: () => <p>Admits that times and counts are not exact.</p>,
});
