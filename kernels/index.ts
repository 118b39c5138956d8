// AssemblyScript. The kernels own no memory: no heap, no stack, no static data, so threads can share one memory.
// The context model's addresses and strides count 32-bit floats, and models/context/kernels.ts describes its functions.

export { sigmoids, softmax } from './activations';
export { chainAgree, chainBackward, chainForward } from './chain';
export { adagradStep, adamStep, addScaled, dot, dropOut } from './learning';
export { lstmBackward, lstmForward } from './lstm';
export { multiply, packPanels, sumRows } from './matrix';
export { pairGradients, scorePairs } from './pairs';
