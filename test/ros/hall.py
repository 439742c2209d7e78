"""A robot with noisy sensors that drives round a circle in a walled hall, under a watchtower.

It waits at the origin until it is set off. The lab's map frame has that origin at START.
"""
import math
from array import array

import numpy as np
from geometry_msgs.msg import TransformStamped
from nav_msgs.msg import Odometry
from sensor_msgs.msg import Imu, JointState, LaserScan
from tf2_msgs.msg import TFMessage

RADIUS, SPEED, LASER_AHEAD, WHEEL_RADIUS, BASELINE = 1.5, 0.4, 0.5, 0.1, 0.5
WALLS = ((-3.02, 4.02), (-2.02, 5.02))
START, TOWER, FLOOR_TAG, TAG_HEIGHT = (2.0, -1.0), (2.5, 0.5, 3.0), (1.0, 1.0), 0.18
ANGLES = np.linspace(-math.pi, math.pi, 360, endpoint=False)

random = np.random.default_rng(1)
drive = dict(since=math.inf, stretch=1.0, increment_from=0.0)


def motion(t):
    """The distance so far, the speed and the acceleration."""
    age = max(t - drive['since'], 0.0)
    return SPEED * (age - math.sin(age)), SPEED * (1 - math.cos(age)), SPEED * math.sin(age)


def on_circle(distance):
    yaw = distance / RADIUS
    return RADIUS * math.sin(yaw), RADIUS * (1 - math.cos(yaw)), yaw


def truth(stamp):
    return dict(zip(('x', 'y', 'yaw'), on_circle(motion(stamp)[0])))


def off_wall(points):
    return abs(points[:, :, None] - np.array(WALLS)).min(axis=(1, 2))


def place(position, rotation, x, y, yaw, z=0.0):
    position.x, position.y, position.z = x, y, z
    rotation.z, rotation.w = math.sin(yaw / 2), math.cos(yaw / 2)


def stamped(message, stamp, frame):
    message.header.stamp, message.header.frame_id = stamp, frame
    return message


def transform(stamp, parent, child, *pose):
    message = stamped(TransformStamped(child_frame_id=child), stamp, parent)
    place(message.transform.translation, message.transform.rotation, *pose)
    return message


def odometry_pose(t):
    x, y, yaw = on_circle(motion(t)[0])
    return drive['stretch'] * x, drive['stretch'] * y, yaw


def odometry(t, stamp):
    message, speed = stamped(Odometry(child_frame_id='base_link'), stamp, 'odom'), motion(t)[1]
    place(message.pose.pose.position, message.pose.pose.orientation, *odometry_pose(t))
    message.twist.twist.linear.x, message.twist.twist.angular.z = drive['stretch'] * speed, speed / RADIUS
    message.pose.covariance[::7], message.twist.covariance[::7] = 1e-3, 1e-4
    return message


def joints(t, stamp):
    distance = drive['stretch'] * motion(t)[0]
    angles = [distance * (1 + side * BASELINE / 2 / RADIUS) / WHEEL_RADIUS for side in (-1, 1)]
    return stamped(JointState(name=['left_wheel_joint', 'right_wheel_joint'], position=angles), stamp, '')


def imu(t, stamp):
    message, (_, speed, gain) = stamped(Imu(), stamp, 'base_link'), motion(t)
    turn, push = message.angular_velocity, message.linear_acceleration
    turn.x, turn.y, turn.z = random.normal([0, 0, speed / RADIUS], 0.005).tolist()
    push.x, push.y, push.z = random.normal([gain, speed ** 2 / RADIUS, 9.81], 0.05).tolist()
    message.orientation_covariance[0] = -1
    message.angular_velocity_covariance[::4], message.linear_acceleration_covariance[::4] = 0.005 ** 2, 0.05 ** 2
    return message


def scan(t, stamp):
    x, y, yaw = on_circle(motion(t)[0])
    laser = x + LASER_AHEAD * math.cos(yaw), y + LASER_AHEAD * math.sin(yaw)
    rays = np.cos(ANGLES + yaw), np.sin(ANGLES + yaw)
    with np.errstate(divide='ignore'):
        reach = [abs((np.where(ray > 0, high, low) - at) / ray) for (low, high), at, ray in zip(WALLS, laser, rays)]
    ranges = array('f', random.normal(np.minimum(*reach), 0.005))
    return stamped(LaserScan(angle_min=ANGLES[0], angle_max=ANGLES[-1], angle_increment=ANGLES[1] - ANGLES[0],
                             range_min=0.1, range_max=30.0, ranges=ranges), stamp, 'laser')


def sighting(stamp, child, x, y, yaw, z):
    """The camera and the tags both have z down and, at a yaw of 0, x along the map's."""
    seen = random.normal([x - TOWER[0], TOWER[1] - y, -yaw, TOWER[2] - z], 0.002)
    return transform(stamp, 'watchtower01', child, *seen.tolist())


def floor_tag(t, stamp, child='1'):
    return sighting(stamp, child, *FLOOR_TAG, 0.0, 0.0)


def robot_tag(t, stamp, child='7'):
    x, y, yaw = on_circle(motion(t)[0])
    return sighting(stamp, child, x + START[0], y + START[1], yaw, TAG_HEIGHT)


def detections(t, stamp):
    """As apriltag_ros gives them in ROS 2."""
    return TFMessage(transforms=[floor_tag(t, stamp, 'tag36h11:1'), robot_tag(t, stamp, 'tag36h11:7')])


def increment(t, stamp):
    before, drive['increment_from'] = drive['increment_from'], motion(t)[0]
    return transform(stamp, 'duck', 'duck', *on_circle(drive['increment_from'] - before))


def odometry_transform(t, stamp):
    return TFMessage(transforms=[transform(stamp, 'odom', 'base_link', *odometry_pose(t))])


SENSORS = {f'hall_{make.__name__}': (kind, make) for kind, make in (
    (Odometry, odometry), (JointState, joints), (Imu, imu), (LaserScan, scan), (TFMessage, odometry_transform),
    (TransformStamped, floor_tag), (TransformStamped, robot_tag), (TransformStamped, increment),
    (TFMessage, detections))}
