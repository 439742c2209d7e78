/** Software WebGL slows every page, so tests that look at no map switch it off. */
export const NO_WEBGL = ['--disable-gpu', '--disable-software-rasterizer']

/** The same WebGL on every machine, with or without a graphics card. */
export const SOFTWARE_WEBGL = ['--use-gl=angle', '--use-angle=swiftshader', '--enable-unsafe-swiftshader']

/** SwiftShader draws the map alone. Composing the whole page through it too holds frames back for seconds. */
export const MAP_ONLY_WEBGL = [...SOFTWARE_WEBGL, '--disable-gpu-compositing']
