// Zooming and pointing for the figures that have data from zoom_data.c. The whole figure is its
// PNG; a part of it is drawn again from the numbers, so it stays sharp.
"use strict";
(() => {
  const REACH = 14; // pixels from a special point that count as pointing at it
  const LEAST_DRAG = 8;
  const FINEST = 1e-13; // of a view, as a part of its values
  const VERTEX_BYTES = 17;
  const FONT = "12px system-ui, sans-serif";

  function element(tag, className, parent, content = "") {
    const made = Object.assign(document.createElement(tag), { className, textContent: content });
    parent.append(made);
    return made;
  }

  // Views and data are kept in an axis's own scale: the logarithm, on a logarithmic one.
  const scaled = (log, value) => (log ? Math.log10(value) : value);

  function readLayer(source, log) {
    const bytes = Uint8Array.from(atob(source.dataset.bytes), (c) => c.charCodeAt(0));
    const data = new DataView(bytes.buffer);
    const layer = { kind: source.className, ...source.dataset, x: [], y: [], solid: [] };
    for (let at = 0; at < bytes.length; ) {
      const x = scaled(log[0], data.getFloat64(at, true));
      if (layer.kind === "cloud") {
        let count = data.getUint32(at + 8, true);
        for (at += 12; count--; at += 4) {
          layer.x.push(x);
          layer.y.push(scaled(log[1], data.getFloat32(at, true)));
        }
      } else {
        layer.x.push(x);
        layer.y.push(scaled(log[1], data.getFloat64(at + 8, true)));
        layer.solid.push(bytes[at + 16] > 0);
        at += VERTEX_BYTES;
      }
    }
    return layer;
  }

  function readPanel(source) {
    const [left, top, right, bottom, x0, x1, y0, y1, logX, logY, turn] =
      source.dataset.frame.split(" ").map(Number);
    const log = [logX, logY];
    let layers;
    return {
      frame: { left, top, right, bottom },
      whole: [[x0, x1].map((v) => scaled(logX, v)), [y0, y1].map((v) => scaled(logY, v))],
      log,
      turn,
      names: [...source.querySelectorAll("b")].map((name) => name.textContent),
      layers: () => (layers ??= [...source.querySelectorAll("i")].map((i) => readLayer(i, log))),
      places: [...source.querySelectorAll("span")].map(({ dataset }) => ({
        point: dataset.point,
        at: [scaled(logX, Number(dataset.x)), scaled(logY, Number(dataset.y))],
      })),
    };
  }

  // Round values in a range, each with its place and its label.
  function ticks([lower, upper], log, most) {
    if (log && upper - lower > 2) {
      const step = Math.ceil((upper - lower) / most), list = [];
      for (let k = Math.ceil(lower); k <= upper; k += step) list.push([k, `1e${k}`]);
      return list;
    }
    const [from, to] = log ? [10 ** lower, 10 ** upper] : [lower, upper];
    const power = Math.floor(Math.log10((to - from) / most));
    const step = 10 ** power * [1, 2, 5, 10].find((k) => k * 10 ** power * most >= (to - from) * 0.999);
    const exact = Math.floor(Math.log10(step) + 0.01), size = Math.max(-from, to), list = [];
    for (let k = Math.ceil(from / step); k * step <= to && list.length <= most; k++) {
      const label = size < 1e7 && size > 1e-3
        ? (k * step).toFixed(Math.max(0, -exact))
        : (k * step).toExponential(Math.max(0, Math.floor(Math.log10(size)) - exact));
      list.push([scaled(log, k * step), k ? label.replace("-", "−") : "0"]);
    }
    return list;
  }

  // The part of a step that is in view, since a canvas is slow to dash a line far beyond its edge.
  function clipped(a, b, view) {
    let from = 0, to = 1;
    for (const axis of [0, 1]) {
      const [s, t] = view[axis].map((edge) => (edge - a[axis]) / (b[axis] - a[axis]));
      from = Math.max(from, Math.min(s, t));
      to = Math.min(to, Math.max(s, t));
    }
    return from <= to && [from, to].map((t) => a.map((v, axis) => v + t * (b[axis] - v)));
  }

  class Explorer {
    constructor(figure) {
      this.figure = figure;
      this.stage = figure.querySelector(".stage");
      this.panels = [...figure.querySelectorAll(".panel")].map(readPanel);
      this.cards = new Map([...figure.querySelectorAll("[data-card]")].map((p) => [p.dataset.card, p]));
      this.canvas = element("canvas", "", this.stage);
      this.pen = this.canvas.getContext("2d");
      this.spots = element("div", "", this.stage);
      this.tip = Object.assign(element("div", "tip", this.stage), { hidden: true, role: "tooltip" });
      this.key = element("p", "key", figure);
      this.zoom = null; // the panel and its view, unless the whole figure is shown
      this.history = [];
      this.addTools();
      this.listen();
      new ResizeObserver(() => this.draw()).observe(this.stage);
      this.draw();
    }

    addTools() {
      const tools = element("div", "tools", this.figure);
      this.stage.after(this.key, tools);
      element("button", "", tools, "Zoom in").onclick = () => this.magnify(3, this.chosen);
      this.back = element("button", "", tools, "Back");
      this.back.onclick = () => this.show(this.history.pop() ?? null);
      this.reset = element("button", "", tools, "Whole figure");
      this.reset.onclick = () => this.show(null);
      element("span", "", tools,
        `Drag a box to zoom.${this.cards.size ? " Point at a special point for its values." : ""}`);
    }

    listen() {
      const canvas = this.canvas;
      const pixel = (event) => {
        const box = canvas.getBoundingClientRect();
        return [event.clientX - box.left, event.clientY - box.top];
      };
      canvas.onpointerdown = (event) => {
        if (event.button) return;
        this.drag = pixel(event);
        this.tell(this.nearest(this.drag));
        if (event.isTrusted) canvas.setPointerCapture(event.pointerId);
      };
      canvas.onpointermove = (event) => {
        const [x, y] = pixel(event);
        if (!this.drag) return this.tell(this.nearest([x, y]));
        this.paint();
        this.pen.strokeRect(...this.drag, x - this.drag[0], y - this.drag[1]);
      };
      canvas.onpointerup = (event) => {
        const from = this.drag;
        this.drag = null;
        if (from) this.zoomTo(from, pixel(event));
      };
      canvas.onpointercancel = () => {
        this.drag = null;
        this.paint();
      };
      canvas.onpointerleave = (event) => event.pointerType === "touch" || this.tell(null);
      canvas.ondblclick = (event) => {
        const shown = this.shownAt(pixel(event));
        this.magnify(3, { panel: shown.panel, at: this.toValues(shown, pixel(event)) });
      };
      this.figure.onkeydown = (event) => {
        const move = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] }[event.key];
        if (event.key === "Escape") this.tell(null);
        if (!move || !this.zoom) return;
        event.preventDefault();
        const view = this.zoom.view.map(([a, b], axis) => [a, b].map((v) => v + (move[axis] * (b - a)) / 5));
        this.show({ panel: this.zoom.panel, view });
      };
    }

    // The panels on show, each with its view and its rectangle in pixels.
    shown() {
      const { clientWidth: width, clientHeight: height } = this.stage;
      if (!this.zoom)
        return this.panels.map((panel) => ({
          panel, view: panel.whole,
          left: panel.frame.left * width, right: panel.frame.right * width,
          top: panel.frame.top * height, bottom: panel.frame.bottom * height,
        }));
      this.pen.font = FONT;
      const labels = ticks(this.zoom.view[1], this.zoom.panel.log[1], 6);
      const left = 30 + Math.max(...labels.map(([, label]) => this.pen.measureText(label).width), 0);
      return [{ ...this.zoom, left, right: width - 10, top: 8, bottom: height - 40 }];
    }

    shownAt([, y]) {
      const away = (s) => Math.abs(y - (s.top + s.bottom) / 2);
      return this.shown().reduce((best, s) => (away(s) < away(best) ? s : best));
    }

    toPixels({ view: [xs, ys], left, right, top, bottom }, [x, y]) {
      return [left + ((x - xs[0]) / (xs[1] - xs[0])) * (right - left),
        bottom - ((y - ys[0]) / (ys[1] - ys[0])) * (bottom - top)];
    }

    toValues({ view: [xs, ys], left, right, top, bottom }, [x, y]) {
      return [xs[0] + ((x - left) / (right - left)) * (xs[1] - xs[0]),
        ys[0] + ((bottom - y) / (bottom - top)) * (ys[1] - ys[0])];
    }

    zoomTo(from, to) {
      const shown = this.shownAt([0, (from[1] + to[1]) / 2]);
      const corners = [from, to].map((corner) => this.toValues(shown, corner));
      // A flat drag keeps the other axis as it is.
      const moved = [0, 1].map((axis) => Math.abs(from[axis] - to[axis]) >= LEAST_DRAG);
      const view = [0, 1].map((axis) =>
        moved[axis] ? corners.map((corner) => corner[axis]).sort((a, b) => a - b) : shown.view[axis]);
      if (moved.includes(true)) this.enter({ panel: shown.panel, view });
      else this.paint();
    }

    // About the place, if it is in view, and otherwise about the middle.
    magnify(factor, place) {
      const shown = this.shown(), own = shown.find((s) => s.panel === place?.panel);
      const { panel, view } = own ?? shown[0];
      const inside = own && view.every(([a, b], axis) => a <= place.at[axis] && place.at[axis] <= b);
      this.enter({ panel, view: view.map(([a, b], axis) =>
        [-1, 1].map((side) => (inside ? place.at[axis] : (a + b) / 2) + (side * (b - a)) / 2 / factor)) });
    }

    enter(zoom) {
      if (zoom.view.some(([a, b]) => !(b - a > FINEST * Math.max(-a, b, 1e-280)))) return this.paint();
      this.history.push(this.zoom);
      this.show(zoom);
    }

    show(zoom) {
      this.zoom = zoom;
      if (!zoom) this.history = [];
      this.draw();
    }

    nearest([x, y]) {
      let best = null, least = REACH;
      for (const place of this.visible) {
        const distance = Math.hypot(place.pixel[0] - x, place.pixel[1] - y);
        if (distance < least) [best, least] = [place, distance];
      }
      return best;
    }

    tell(place) {
      if (place === this.told) return;
      this.told = place;
      this.tip.hidden = !place;
      this.paint();
      if (!place) return;
      this.chosen = place;
      this.tip.replaceChildren(...this.cards.get(place.point).cloneNode(true).childNodes);
      const [x, y] = place.pixel, { offsetWidth: width, offsetHeight: height } = this.tip;
      this.tip.style.left = `${Math.max(0, Math.min(x - width / 2, this.stage.clientWidth - width))}px`;
      this.tip.style.top = `${y > height + REACH ? y - height - REACH : y + REACH}px`;
    }

    draw() {
      this.visible = this.shown().flatMap((s) =>
        s.panel.places
          .map((place) => ({ ...place, panel: s.panel, pixel: this.toPixels(s, place.at) }))
          .filter(({ pixel: [x, y] }) => x > s.left - 1 && x < s.right + 1 && y > s.top - 1 && y < s.bottom + 1));
      const hadFocus = this.figure.contains(document.activeElement), seen = new Set();
      this.spots.replaceChildren();
      for (const place of this.visible) {
        if (seen.has(place.point)) continue;
        seen.add(place.point);
        const spot = element("button", "spot", this.spots);
        spot.setAttribute("aria-label", this.cards.get(place.point).textContent);
        spot.style.cssText = `left:${place.pixel[0]}px;top:${place.pixel[1]}px`;
        spot.onfocus = () => this.tell(place);
        spot.onblur = () => this.tell(null);
        spot.onclick = () => this.magnify(3, place);
      }
      this.back.disabled = this.reset.disabled = !this.zoom;
      if (hadFocus && !this.figure.contains(document.activeElement))
        this.back.previousSibling.focus({ preventScroll: true });
      this.stage.classList.toggle("zoomed", Boolean(this.zoom));
      this.stage.dataset.view = this.zoom ? this.zoom.view.flat().join(" ") : "";
      this.told = null;
      this.tip.hidden = true;
      this.key.replaceChildren();
      const ratio = window.devicePixelRatio;
      this.canvas.width = this.stage.clientWidth * ratio;
      this.canvas.height = this.stage.clientHeight * ratio;
      this.pen.scale(ratio, ratio);
      this.picture = null;
      if (!this.zoom || !this.canvas.width || !this.canvas.height) return;
      this.drawView(this.shown()[0]);
      this.picture = this.pen.getImageData(0, 0, this.canvas.width, this.canvas.height);
    }

    // The picture as it was drawn, and a ring round the point that is told of.
    paint() {
      const pen = this.pen;
      if (this.picture) pen.putImageData(this.picture, 0, 0);
      else pen.clearRect(0, 0, this.stage.clientWidth, this.stage.clientHeight);
      pen.strokeStyle = "#000";
      pen.lineWidth = 1.5;
      pen.beginPath();
      if (this.told) pen.arc(...this.told.pixel, 8, 0, 2 * Math.PI);
      pen.stroke();
    }

    drawView(s) {
      const pen = this.pen, layers = s.panel.layers(), named = new Map();
      pen.fillStyle = "#fff";
      pen.fillRect(0, 0, this.stage.clientWidth, this.stage.clientHeight);
      for (const layer of layers) {
        if (layer.kind === "cloud") this.drawCloud(s, layer, layers.length > 1 ? "#999" : "#222");
        else if (this.drawLine(s, layer, false) + this.drawLine(s, layer, true)) named.set(layer.name, layer.colour);
      }
      for (const [name, colour] of [...named].slice(0, 16))
        element("span", "", this.key, name).style.borderColor = colour;
      this.drawAxes(s);
      this.drawPoints(s);
    }

    drawCloud(s, { x, y }, colour) {
      this.pen.fillStyle = colour;
      for (let i = 0; i < x.length; i++) {
        const [u, v] = this.toPixels(s, [x[i], y[i]]);
        if (u >= s.left && u <= s.right && v >= s.top && v <= s.bottom) this.pen.fillRect(u - 0.6, v - 0.6, 1.2, 1.2);
      }
    }

    // Returns how many steps are in view.
    drawLine(s, { x, y, solid, colour }, wanted) {
      const pen = this.pen;
      let steps = 0;
      pen.beginPath();
      for (let i = 0, joined = false; i + 1 < x.length; i++) {
        const seam = s.panel.turn > 0 && Math.abs(y[i + 1] - y[i]) > s.panel.turn / 2;
        const part = solid[i] === wanted && !seam && clipped([x[i], y[i]], [x[i + 1], y[i + 1]], s.view);
        if (part && !joined) pen.moveTo(...this.toPixels(s, part[0]));
        if (part) pen.lineTo(...this.toPixels(s, part[1]));
        joined = part && s.view.every(([a, b], axis) => a <= [x, y][axis][i + 1] && [x, y][axis][i + 1] <= b);
        steps += part ? 1 : 0;
      }
      pen.strokeStyle = colour;
      pen.lineWidth = wanted ? 2 : 1;
      pen.setLineDash(wanted ? [] : [6, 4]);
      pen.stroke();
      pen.setLineDash([]);
      return steps;
    }

    drawAxes(s) {
      const pen = this.pen, width = s.right - s.left;
      Object.assign(pen, { font: FONT, fillStyle: "#000", strokeStyle: "#000", lineWidth: 1, textBaseline: "middle" });
      pen.strokeRect(s.left, s.top, width, s.bottom - s.top);
      pen.textAlign = "center";
      let free = 0;
      for (const [x, label] of ticks(s.view[0], s.panel.log[0], 6)) {
        const [u] = this.toPixels(s, [x, 0]), half = pen.measureText(label).width / 2;
        pen.fillRect(u - 0.5, s.bottom - 5, 1, 5);
        if (u - half < free || u + half > this.stage.clientWidth) continue;
        pen.fillText(label, u, s.bottom + 12);
        free = u + half + 10;
      }
      pen.textAlign = "right";
      for (const [y, label] of ticks(s.view[1], s.panel.log[1], 6)) {
        const [, v] = this.toPixels(s, [0, y]);
        pen.fillRect(s.left, v - 0.5, 5, 1);
        pen.fillText(label, s.left - 5, v);
      }
      Object.assign(pen, { font: "italic 15px system-ui, sans-serif", textAlign: "center" });
      pen.fillText(s.panel.names[0], s.left + width / 2, s.bottom + 30);
      pen.save();
      pen.rotate(-Math.PI / 2);
      pen.fillText(s.panel.names[1], -(s.top + s.bottom) / 2, 10);
      pen.restore();
    }

    // A label goes only where it covers no other.
    drawPoints(s) {
      const pen = this.pen, labelled = [];
      Object.assign(pen, { font: FONT, textAlign: "right" });
      for (const { point, pixel: [u, v] } of this.visible) {
        pen.beginPath();
        pen.arc(u, v, 3, 0, 2 * Math.PI);
        pen.fill();
        if (u < s.left + 40 || v < s.top + 16 || labelled.some(([a, b]) => Math.abs(a - u) < 40 && Math.abs(b - v) < 24))
          continue;
        labelled.push([u, v]);
        pen.fillText(this.cards.get(point).dataset.code, u - 5, v - 10);
      }
    }
  }

  for (const figure of document.querySelectorAll("figure"))
    if (figure.querySelector(".panel")) new Explorer(figure);
})();
