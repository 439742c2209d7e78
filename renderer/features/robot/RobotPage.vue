<script setup lang="ts">
import PageFrame from '../../components/PageFrame.vue'
import SplitPane from '../../components/SplitPane.vue'
import CalibrationHistory from './CalibrationHistory.vue'
import ProfileCard from './ProfileCard.vue'
</script>

<template>
  <PageFrame title="Robot">
    <SplitPane>
      <div class="card flush grow scroll"><CalibrationHistory /></div>
      <template #side><ProfileCard /></template>
    </SplitPane>
  </PageFrame>
</template>
