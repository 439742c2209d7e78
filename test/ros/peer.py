"""A robot and an observer on rclpy. It takes commands and gives answers as lines of JSON.

The robot drives along x at SPEED, from x = 0, towards a wall at x = WALL. The kinds that begin with hall_ are
those of another robot, in hall.py.
"""
import json
import math
import queue
import struct
import sys
import threading
import time
from array import array

import numpy as np
import rclpy
from geometry_msgs.msg import PoseStamped, TransformStamped
from lifecycle_msgs.srv import ChangeState, GetState
from nav_msgs.msg import OccupancyGrid, Odometry
from rclpy.executors import SingleThreadedExecutor
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy
from rclpy.time import Time
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import Imu, JointState, LaserScan
from std_msgs.msg import String
from tf2_msgs.msg import TFMessage

import hall

SPEED, WALL, BEAMS = 0.1, 6.0, 720
# The robot's odom frame lies here in the map frame.
MAP_OFFSET = (2.0, -1.0)
TYPES = dict(odom=Odometry, imu=Imu, scan=LaserScan, pose=PoseStamped, tf=TFMessage, mount=TFMessage,
             utm=TransformStamped, clock=Clock, text=String, grid=OccupancyGrid, joints=JointState)
TYPES.update({name: kind for name, (kind, _) in hall.SENSORS.items()})

rclpy.init()
node = rclpy.create_node('peer', enable_rosout=False, start_parameter_services=False)
executor = SingleThreadedExecutor()
executor.add_node(node)
streams, heard, clients = [], {}, {}
clock = dict(wall=time.time(), start=time.time(), rate=1.0)
travelled_from = clock['start']


def now():
    return clock['start'] + (time.time() - clock['wall']) * clock['rate']


def qos(best_effort=False, latched=False, depth=100):
    return QoSProfile(
        depth=depth,
        reliability=ReliabilityPolicy.BEST_EFFORT if best_effort else ReliabilityPolicy.RELIABLE,
        durability=DurabilityPolicy.TRANSIENT_LOCAL if latched else DurabilityPolicy.VOLATILE)


def transform(stamp, parent, child, x, y=0.0):
    return hall.transform(stamp, parent, child, x, y, 0.0)


def fill(kind, message):
    t = now()
    stamp, x = Time(nanoseconds=int(t * 1e9)).to_msg(), SPEED * (t - travelled_from)
    if kind in hall.SENSORS:
        return hall.SENSORS[kind][1](t, stamp)
    if kind == 'clock':
        return Clock(clock=stamp)
    if kind == 'tf':
        return TFMessage(transforms=[transform(stamp, 'odom', 'base_link', x)])
    if kind == 'mount':
        return TFMessage(transforms=[transform(stamp, 'base_link', 'laser', 0.5)])
    if kind == 'utm':
        return transform(stamp, 'utm', 'map', 500000.25, 4000000.5)
    if kind == 'text':
        return message
    message.header.stamp = stamp
    message.header.frame_id = dict(odom='odom', imu='base_link', scan='laser', pose='map')[kind]
    if kind == 'odom':
        message.child_frame_id = 'base_link'
        message.pose.pose.position.x, message.twist.twist.linear.x = x, SPEED
        message.twist.covariance[::7] = 1e-4
    elif kind == 'imu':
        message.angular_velocity_covariance[::4] = 1e-4
    elif kind == 'pose':
        message.pose.position.x, message.pose.position.y = x + MAP_OFFSET[0], MAP_OFFSET[1]
    elif kind == 'scan':
        message.angle_min, message.angle_increment, message.range_max = -0.5, 1 / BEAMS, 30.0
        ahead = (WALL - 0.5 - x) % WALL
        message.ranges = array('f', [ahead / math.cos(i / BEAMS - 0.5) for i in range(BEAMS)])
    return message


def seconds(stamp):
    return stamp.sec + stamp.nanosec / 1e9


def describe(message):
    if isinstance(message, TransformStamped):
        at, turn = message.transform.translation, message.transform.rotation
        return dict(stamp=seconds(message.header.stamp), frame=message.header.frame_id,
                    child=message.child_frame_id, x=at.x, y=at.y, z=at.z, yaw=2 * math.atan2(turn.z, turn.w))
    if isinstance(message, TFMessage):
        return dict(describe(message.transforms[0]), all=[describe(one) for one in message.transforms])
    facts = dict(stamp=seconds(message.header.stamp), frame=message.header.frame_id)
    if isinstance(message, Odometry):
        return dict(facts, child=message.child_frame_id, x=message.pose.pose.position.x,
                    speed=message.twist.twist.linear.x)
    if isinstance(message, JointState):
        return dict(facts, names=message.name, positions=list(message.position))
    info, cells = message.info, message.data.tobytes()
    column = cells.find(100) % max(info.width, 1)
    return dict(facts, x=info.origin.position.x + (column + 0.5) * info.resolution)


def publish(kind, topic, rate=None, **quality):
    stream = dict(kind=kind, topic=topic, rate=rate, due=time.time(), sent=0, message=TYPES[kind](),
                  publisher=node.create_publisher(TYPES[kind], topic, qos(**quality)))
    streams.append(stream)
    if quality.get('latched'):
        stream['publisher'].publish(fill(kind, None))


def pace(rates):
    """Sets the rates of streams, by topic. Gives how many messages each has sent."""
    for stream in streams:
        stream.update(rate=rates.get(stream['topic']), due=time.time())
    return {stream['topic']: stream['sent'] for stream in streams}


def listen(kind, topic, **quality):
    messages = heard[topic] = []
    node.create_subscription(TYPES[kind], topic, lambda m: messages.append(dict(describe(m), at=now())), qos(**quality))


def time_arrivals(kind, topic):
    """Reads the stamps alone, since decoding in Python would add to the delay."""
    def note(cdr):
        sec, nanosec = struct.unpack_from('<iI', cdr, 4)
        heard[topic].append(dict(stamp=sec + nanosec / 1e9, at=now()))
    heard[topic] = []
    node.create_subscription(TYPES[kind], topic, note, qos(), raw=True)


def listen_for_walls(topic):
    def note(grid):
        info = grid.info
        rows, columns = np.divmod(np.flatnonzero(np.array(grid.data) > 65), info.width)
        cells = (np.stack([columns, rows], 1) + 0.5) * info.resolution + [info.origin.position.x, info.origin.position.y]
        heard[topic].append(dict(stamp=seconds(grid.header.stamp), off_wall=hall.off_wall(cells).tolist()))
    heard[topic] = []
    node.create_subscription(OccupancyGrid, topic, note, qos(latched=True, depth=1))


def set_off(stretch=1.0):
    """Starts the hall's robot, whose odometry then makes each distance `stretch` times too long."""
    hall.drive.update(since=now(), stretch=stretch)
    return now()


def truths(stamps):
    return [hall.truth(stamp) for stamp in stamps]


def take(topic):
    messages = heard[topic][:]
    heard[topic].clear()
    return messages


def call(kind, name, request):
    client = clients[name] = clients.get(name) or node.create_client(kind, name)
    for _ in range(10):
        client.wait_for_service(2.0)
        future = client.call_async(request)
        executor.spin_until_future_complete(future, 2.0)
        if future.done():
            return future.result()
    raise TimeoutError(name)


def state(name):
    return call(GetState, name + '/get_state', GetState.Request()).current_state.label


def change(name, transition):
    request = ChangeState.Request()
    setattr(request.transition, 'id' if isinstance(transition, int) else 'label', transition)
    return call(ChangeState, name + '/change_state', request).success


def simulate(start, rate):
    global travelled_from
    clock.update(wall=time.time(), start=start, rate=rate)
    travelled_from = start


def publishers(topic):
    return [end.node_name for end in node.get_publishers_info_by_topic(topic)]


def subscribers(topic):
    return [end.qos_profile.reliability.name for end in node.get_subscriptions_info_by_topic(topic)]


COMMANDS = {f.__name__: f for f in (
    publish, pace, listen, time_arrivals, listen_for_walls, set_off, truths, take, state, change, simulate,
    publishers, subscribers)}
lines = queue.SimpleQueue()


def read():
    for line in sys.stdin:
        lines.put(json.loads(line))
    lines.put(None)


threading.Thread(target=read, daemon=True).start()
while True:
    while not lines.empty():
        command = lines.get()
        if command is None:
            rclpy.shutdown()
            sys.exit()
        print(json.dumps(COMMANDS[command.pop('do')](**command)), flush=True)
    running = [stream for stream in streams if stream['rate']]
    for stream in running:
        if stream['due'] <= time.time():
            stream['publisher'].publish(fill(stream['kind'], stream['message']))
            stream['sent'] += 1
            stream['due'] += 1 / stream['rate']
    wait = min([stream['due'] - time.time() for stream in running] + [0.02])
    executor.spin_once(max(wait, 0.0))
