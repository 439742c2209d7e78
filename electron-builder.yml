appId: org.wheelwright.studio
productName: Wheelwright
copyright: The Wheelwright authors
directories:
  buildResources: resources
icon: resources/icon.png
files:
  - out
  - resources
  - docs
  - LICENSE
  # It must be built against the user's own ROS; the profile's ros.rclnodejs names that one.
  - '!**/node_modules/rclnodejs{,/**}'

# The system's node runs the ROS process and a file manager shows the manual; neither can read an archive.
asar: false
# serialport ships Node-API binaries for every target, which Electron loads as they are.
npmRebuild: false
electronLanguages: [en-US, en]
publish: null

# Linux and Windows make whatever is listed the default, so only robot recordings are.
fileAssociations:
  - { ext: mcap, name: MCAP recording, mimeType: application/x-mcap, role: Viewer }
  - { ext: bag, name: ROS 1 bag, mimeType: application/x-rosbag, role: Viewer }

linux:
  target: [AppImage, tar.gz]
  # "wheelwright" is the command line.
  executableName: wheelwright-studio
  category: Science

win:
  target: nsis
nsis:
  oneClick: false
  perMachine: true
  allowToChangeInstallationDirectory: true

mac:
  target: dmg
  category: public.app-category.developer-tools
  # Alternate offers the studio under Open With, and leaves the default as it is.
  fileAssociations:
    - { ext: [yaml, yml], name: YAML file, role: Editor, rank: Alternate }
    - { ext: csv, name: Run table, role: Viewer, rank: Alternate }
    - { ext: db3, name: ROS 2 bag, role: Viewer, rank: Alternate }
