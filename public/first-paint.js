// Runs before the first paint, so that the opening scene's poster never flashes up in front of someone's own scene.
try {
  document.documentElement.toggleAttribute('data-own-scene', localStorage.getItem('raystep/own-scene') !== null);
} catch {
  // Where storage is blocked, every visit is a first one.
}
