/** A bare number, or a frame as apriltag_ros names it: tag_7 in ROS 1, tag36h11:7 or 36h11:7 in ROS 2. */
const TAG_FRAME = /^(?:(?:.*\/)?(?:tag_|(?:tag)?(?:circle|standard|custom)?\d+h\d+:))?(\d{1,9})$/i

/** The number of the tag that a frame stands for, or null. */
export function tagOfFrame(frame: string): number | null {
  const found = TAG_FRAME.exec(frame)
  return found && Number(found[1])
}
