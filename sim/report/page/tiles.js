// The cells of the tiles.

/** @param {{count: number, tiles: object[]}} layer @param {string} field @param {string} unit */
function tileMaps({ count: all, tiles }, field, unit) {
  const low = Math.min(...tiles.map((tile) => tile[field].low));
  const high = Math.max(...tiles.map((tile) => tile[field].high));
  const longest = Math.max(...tiles.flatMap((tile) => [tile[field].rows, tile[field].columns]));
  const zoom = Math.min(24, Math.floor((tiles.length > 2 ? 128 : 256) / longest));
  const maps = tiles.map((tile) =>
    element("figure", heatMap(tile[field], low, high, zoom), element("figcaption.note", `${tile.row}, ${tile.column}`)),
  );
  return [
    tiles.length > 0 && colourScale(low, high, unit),
    element("div.tiles", maps),
    note(
      "A pixel is a cell: rows go down, and columns across. Under each tile are its block row and column.",
      tiles.length < all && ` ${tiles.length} of this layer's ${all} tiles are shown.`,
    ),
  ];
}

/** @param {object} data */
function tileCards({ tiles: layers, results, picture }) {
  if (picture) {
    const image = Object.assign(element("img"), { src: `data:image/svg+xml;base64,${picture}`, alt: "The learnt weights" });
    return [wideCard("What was learnt", image)];
  }
  if (!layers) return [];
  const maps = (field, unit) => chooser("layer", layers.map((_, index) => index), (index) => tileMaps(layers[index], field, unit));
  const map = results.map;
  const cells = map?.cells && note(
    `Programming took ${count(map.pulses)} pulses. Of ${count(map.cells)} cells, ${count(map.missed_cells)} missed their `,
    `target, ${count(map.stuck_cells)} are stuck and ${count(map.worn_cells)} wore out.`,
  );
  return [
    wideCard("Conductance", maps("conductance_uS", "µS"), cells),
    layers.every((layer) => layer.tiles[0]?.pulses) && wideCard("Wear from learning", maps("pulses", "pulses")),
  ];
}
