const TOPICS = [/roof|slate|tile/i, /dog|beagle|puppy/i, /money|loan|mortgage/i];

/** A stand-in for an embedding model, to which the words of one topic mean the same. */
export const topicVector = (text) => [...TOPICS.map((topic) => Number(topic.test(text))), 0.3];
