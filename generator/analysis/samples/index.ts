export { type Fullness, SampleError } from "./filler.js";
export { type Sample, type SampleOptions, sampleValues, senderOf } from "./sample.js";
